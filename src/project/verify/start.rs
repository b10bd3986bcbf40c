//! Holds broken records back until a file has shown that it is a recording. Any other file then
//! gets one finding, and not one for each of its lines.

use std::path::Path;

use crate::model::traffic::{BrokenRecord, Exchange};
use crate::project::files::Files;
use crate::project::recordings::FORMATS_HELP;
use crate::text::invalid::InvalidDocument;
use crate::text::location::Location;

/// More than a report shows.
const MOST_HELD_BACK: usize = 1000;

type Record = Result<Exchange, BrokenRecord>;

#[derive(Default)]
pub struct Start {
    is_recording: bool,
    held_back: Vec<BrokenRecord>,
}

impl Start {
    pub fn pass(&mut self, record: Record, mut receive: impl FnMut(Record)) {
        match record {
            Err(broken) if !self.is_recording && broken.address.is_none() => {
                if self.held_back.len() < MOST_HELD_BACK {
                    self.held_back.push(broken);
                }
            }
            record => {
                self.is_recording = true;
                for broken in self.held_back.drain(..) {
                    receive(Err(broken));
                }
                receive(record);
            }
        }
    }

    /// An empty recording is a failed one, and must not pass for a clean one.
    pub fn finish(self, files: &Files, path: &Path) -> Result<(), InvalidDocument> {
        if self.is_recording {
            return Ok(());
        }
        let name = files.name(path);
        let Some(first) = self.held_back.first() else {
            let message = format!("{name} holds no response");
            return Err(files.invalid(path, message, "Check that the recording worked."));
        };
        let line = first.at.line;
        let message = format!("{name} holds no response that can be read; at line {line}, {first}");
        let location = Location::at(name, first.at);
        Err(InvalidDocument::new(location, message, FORMATS_HELP))
    }
}
