//! The server of jointbase: GraphQL, files over plain HTTP, and the web page.
//!
//! It holds no data and no rules. Every request becomes a call of `jointbase_store`, as the caller that its token names.

mod advice;
mod gate;
mod graphql;
mod http;
mod server;

pub use graphql::schema_text;
use jointbase_store::{Error, Result};
pub use server::{Server, ServerOptions};

/// Runs database work off the threads that serve sockets.
async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    let result = tokio::task::spawn_blocking(work)
        .await
        .unwrap_or_else(|_| Err(Error::storage("the server failed; its log says more")));
    result.inspect_err(|error| {
        if error.kind == jointbase_store::ErrorKind::Storage {
            tracing::error!(error = error.message, "storage failed");
        }
    })
}
