//! A progress bar, for a long run on a terminal.

use std::io::{self, IsTerminal};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// A run that is shorter than this shows no bar.
const DELAY: Duration = Duration::from_millis(400);
const TEMPLATE: &str = "checking {bar:30} {pos}/{len} files";

/// The bar is cleared when this is dropped.
pub struct Progress {
    has_terminal: bool,
    started: Instant,
    done: AtomicU64,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        Self {
            has_terminal: io::stderr().is_terminal(),
            started: Instant::now(),
            done: AtomicU64::new(0),
            bar: OnceLock::new(),
        }
    }

    /// Counts one more of `total` files as done. Any thread may call it.
    pub fn step(&self, total: usize) {
        let total = total as u64;
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        if self.has_terminal && done < total && self.started.elapsed() > DELAY {
            self.bar.get_or_init(|| new_bar(total)).set_position(done);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}

fn new_bar(total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
    ProgressBar::new(total).with_style(style)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_template_makes_a_bar() {
        let bar = new_bar(3);
        assert_eq!(bar.length(), Some(3));
        bar.finish_and_clear();
    }
}
