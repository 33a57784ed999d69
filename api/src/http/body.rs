//! Reads a request's body within a limit.

use std::time::Duration;

use actix_web::dev::Decompress;
use actix_web::http::header;
use actix_web::{HttpRequest, web};
use futures_util::StreamExt;
use jointbase_store::{Error, ErrorKind, Result};

/// The most bytes of a GraphQL request, files in it included.
pub const JSON_LIMIT: usize = 64 << 20;
/// How long a client may send nothing before its upload is given up.
const SILENCE: Duration = Duration::from_secs(120);

/// The limit counts decompressed bytes. A body that breaks off is an error, so half a file never counts as one.
pub async fn read(request: &HttpRequest, payload: web::Payload, limit: usize) -> Result<Vec<u8>> {
    let text = |name| {
        request
            .headers()
            .get(name)
            .map(|value| value.to_str().unwrap_or_default().trim().to_lowercase())
    };
    let too_large = || {
        Error::new(
            ErrorKind::TooLarge,
            format!(
                "the request is over this server's limit of {} MiB",
                limit >> 20
            ),
        )
    };
    if text(header::CONTENT_ENCODING)
        .is_some_and(|encoding| !["gzip", "deflate", "identity"].contains(&&*encoding))
    {
        return Err(Error::invalid(
            "the only Content-Encodings that are read are gzip and deflate",
        ));
    }
    if text(header::CONTENT_LENGTH)
        .and_then(|length| length.parse().ok())
        .is_some_and(|length: u64| length > limit as u64)
    {
        return Err(too_large());
    }
    let broken = |cause: String| {
        Error::invalid(format!(
            "the request did not arrive whole ({cause}), so nothing was changed"
        ))
    };
    let (mut chunks, mut body) = (
        Decompress::from_headers(payload, request.headers()),
        Vec::new(),
    );
    while let Some(chunk) = tokio::time::timeout(SILENCE, chunks.next())
        .await
        .map_err(|_| broken("it stalled".into()))?
    {
        let chunk = chunk.map_err(|error| broken(error.to_string()))?;
        if body.len() + chunk.len() > limit {
            return Err(too_large());
        }
        body.extend_from_slice(&chunk);
    }
    Ok(body)
}
