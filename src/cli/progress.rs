//! A progress bar, for a long run on a terminal.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(400);

pub struct Progress {
    /// `None` where there is no terminal.
    started: Option<Instant>,
    done: AtomicU64,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub fn new() -> Self {
        Self {
            started: std::io::stderr().is_terminal().then(Instant::now),
            done: AtomicU64::new(0),
            bar: OnceLock::new(),
        }
    }

    pub fn step(&self, total: usize) {
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        if done < total as u64
            && self
                .started
                .is_some_and(|started| started.elapsed() > PATIENCE)
        {
            let style = || {
                ProgressStyle::with_template("checking {bar:30} {pos}/{len} files")
                    .unwrap_or_else(|_| ProgressStyle::default_bar())
            };
            self.bar
                .get_or_init(|| ProgressBar::new(total as u64).with_style(style()))
                .set_position(done);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar
            .get()
            .into_iter()
            .for_each(ProgressBar::finish_and_clear);
    }
}
