//! The bytes that were handed in, compressed, and stored once.

use sha2::{Digest, Sha256};

use crate::tables::rows::OriginalRow;
use crate::tables::{Tables, originals};
use crate::{Error, Result};

/// Low, because it runs beside the parser and must not take longer.
const COMPRESSION_LEVEL: i32 = 1;

pub fn pack(bytes: &[u8]) -> Result<OriginalRow> {
    Ok(OriginalRow {
        hash: Sha256::digest(bytes).to_vec(),
        size: bytes.len() as i64,
        content: zstd::bulk::compress(bytes, COMPRESSION_LEVEL)?,
    })
}

/// The bytes with this hash, which they are checked against.
pub fn unpack(tables: &mut Tables<'_>, hash: &[u8]) -> Result<Vec<u8>> {
    if let Some(row) = originals::with_hash(tables, hash)?
        && let Ok(bytes) = zstd::decode_all(&*row.content)
        && Sha256::digest(&bytes)[..] == *hash
    {
        return Ok(bytes);
    }
    Err(Error::damaged(format!(
        "the original {} is missing or altered",
        hex::encode(hash)
    )))
}
