//! One recorded request and its response, whatever the recording's format.

use super::broken::{BrokenRecord, RecordError};
use super::request::Request;
use crate::model::http::{MediaType, Status};
use crate::text::source::Position;

#[derive(Clone, Debug)]
pub struct Exchange {
    /// Where the recording has it.
    pub at: Position,
    pub request: Request,
    /// `None` if no response arrived.
    pub status: Option<Status>,
    /// The names only. `None` if they were not recorded.
    pub headers: Option<Vec<String>>,
    pub media_type: Option<MediaType>,
    pub body: Body,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Body {
    #[default]
    NotRecorded,
    Text(String),
}

/// A header as a recording has it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Header<'a> {
    pub name: &'a str,
    pub value: &'a str,
}

impl Header<'_> {
    pub(super) fn is_named(self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}

impl Exchange {
    pub(super) fn new(at: Position, status: Option<Status>) -> Self {
        Self {
            at,
            request: Request::default(),
            status,
            headers: None,
            media_type: None,
            body: Body::NotRecorded,
        }
    }

    /// Joins a request to what could be read of its response.
    pub(super) fn of(
        request: Request,
        response: Result<Self, RecordError>,
        at: Position,
    ) -> Result<Self, BrokenRecord> {
        match response {
            Ok(exchange) => Ok(Self {
                request,
                ..exchange
            }),
            Err(cause) => Err(BrokenRecord {
                at,
                cause,
                address: request.address,
            }),
        }
    }

    pub(super) fn is_error(&self) -> bool {
        self.status.is_some_and(Status::is_error)
    }

    /// Keeps the names, and what `Content-Type` and `Content-Length` say about the body.
    pub(super) fn set_headers<'a>(&mut self, headers: impl Iterator<Item = Header<'a>>) {
        let mut names = Vec::new();
        for header in headers {
            names.push(header.name.trim().to_owned());
            if header.is_named("content-type") {
                self.media_type = parse_media_type(header.value);
            } else if header.is_named("content-length") && header.value.trim() == "0" {
                self.body = Body::Text(String::new());
            }
        }
        self.headers = Some(names);
    }

    /// Call it after `set_headers`: a body that the recorder left compressed cannot be checked.
    pub(super) fn set_body(&mut self, text: String) {
        if self.has_header("content-encoding") && text.contains(is_sign_of_binary) {
            self.body = Body::NotRecorded;
        } else {
            self.body = Body::Text(text);
        }
    }

    fn has_header(&self, wanted: &str) -> bool {
        let mut names = self.headers.iter().flatten();
        names.any(|name| name.eq_ignore_ascii_case(wanted))
    }
}

fn is_sign_of_binary(character: char) -> bool {
    character == char::REPLACEMENT_CHARACTER
        || (character.is_control() && !character.is_whitespace())
}

/// The first of a list of types. Recorders write `x-unknown` or nothing where there was no type.
pub(super) fn parse_media_type(text: &str) -> Option<MediaType> {
    let media_type = MediaType::new(text.split(',').next()?);
    if media_type.as_str().contains('/') {
        Some(media_type)
    } else {
        None
    }
}
