//! Spreads the work on a large body over the machine's cores. Small ones stay on their own thread.
//!
//! rayon has no way to take results in order while later ones are being made, and whoever takes
//! them here may block on the database.

use std::sync::mpsc::sync_channel;
use std::thread;

/// More would only wait for whoever takes the results.
const MOST_WORKERS: usize = 4;

/// Hands `take` the result of `work` for each piece, in order, while later pieces are being worked on.
pub fn map_in_order<P: Sync, R: Send, E>(
    pieces: &[P],
    work: impl Fn(&P) -> R + Sync,
    mut take: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    if pieces.len() < 2 {
        return pieces.iter().map(work).try_for_each(take);
    }
    let workers = thread::available_parallelism()
        .map_or(1, usize::from)
        .min(MOST_WORKERS);
    thread::scope(|scope| {
        let start = |first| {
            let ((sender, results), work) = (sync_channel(1), &work);
            scope.spawn(move || {
                pieces
                    .iter()
                    .skip(first)
                    .step_by(workers)
                    .try_for_each(|piece| sender.send(work(piece)).map_err(drop))
            });
            results
        };
        let queues = Vec::from_iter((0..workers).map(start));
        // A queue ends early only if its worker has panicked, which the scope passes on.
        queues
            .iter()
            .cycle()
            .take(pieces.len())
            .map_while(|results| results.recv().ok())
            .try_for_each(&mut take)
    })
}

/// Runs `aside` on another thread while this one runs `here`.
pub fn join<H, A: Send>(here: impl FnOnce() -> H, aside: impl FnOnce() -> A + Send) -> (H, A) {
    thread::scope(|scope| {
        let other = scope.spawn(aside);
        (
            here(),
            other
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        )
    })
}

/// Frees a long list without keeping the caller waiting.
pub fn discard<T: Send + 'static>(items: Vec<T>) {
    if items.len() > 10_000 {
        // If there is no thread to be had, the closure is dropped here, and the list with it.
        let _ = thread::Builder::new().spawn(move || drop(items));
    }
}
