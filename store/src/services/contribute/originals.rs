//! The bytes that were handed in, compressed, and stored once.

use diesel::prelude::*;
use sha2::{Digest, Sha256};

use crate::db::Db;
use crate::db::rows::OriginalRow;
use crate::db::schema::originals;
use crate::{Error, Result};

/// Low, because it runs beside the parser and must not take longer.
const COMPRESSION_LEVEL: i32 = 1;

impl OriginalRow {
    pub fn pack(bytes: &[u8]) -> Result<Self> {
        Ok(Self {
            hash: Sha256::digest(bytes).to_vec(),
            size: bytes.len() as i64,
            content: zstd::bulk::compress(bytes, COMPRESSION_LEVEL)?,
        })
    }

    pub fn save(&self, db: &mut Db) -> Result<()> {
        Ok(execute!(
            db,
            diesel::insert_into(originals::table)
                .values(self)
                .on_conflict_do_nothing()
        )
        .map(drop)?)
    }
}

/// The bytes with this hash, which they are checked against.
pub fn unpack(db: &mut Db, hash: &[u8]) -> Result<Vec<u8>> {
    let row: Option<OriginalRow> = first!(db, originals::table.find(hash))?;
    let bytes = row
        .and_then(|row| zstd::decode_all(&*row.content).ok())
        .filter(|bytes| Sha256::digest(bytes)[..] == *hash);
    bytes.ok_or_else(|| {
        Error::damaged(format!(
            "the original {} is missing or altered",
            hex::encode(hash)
        ))
    })
}
