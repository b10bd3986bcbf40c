//! The protocol's messages on standard input and output.
//!
//! lsp-server's own transport ends at the first message that it cannot read. This one answers that
//! message and goes on.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, ResponseError};
use serde::Serialize;
use serde_json::Value;

use crate::lsp::log;
use crate::text::source::SIZE_LIMIT;
use crate::text::syntax::without_lone_surrogates;

pub enum Received {
    Request(Request),
    Notification(Notification),
    /// A message that could not be read, as the answer that it must get.
    Unreadable(Refusal),
}

/// An error response. Unlike lsp-server's, it may have a null id or an odd one.
#[derive(Serialize)]
pub struct Refusal {
    jsonrpc: &'static str,
    id: Value,
    error: ResponseError,
}

/// Reads on a thread of its own, so that the editor never waits for a check.
pub fn listen() -> io::Result<Receiver<Received>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        if let Err(error) = forward_messages(&mut io::stdin().lock(), &sender) {
            log::note(&format!("cannot read from the editor: {error}"));
        }
    })?;
    Ok(receiver)
}

pub fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

pub fn send_refusal(refusal: &Refusal) -> io::Result<()> {
    let body = serde_json::to_string(refusal)?;
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// Goes on until the input ends, or the server stops listening.
fn forward_messages(input: &mut impl BufRead, sender: &Sender<Received>) -> io::Result<()> {
    while let Some(length) = read_head(input)? {
        let mut body = Vec::new();
        input.take(length).read_to_end(&mut body)?;
        if let Some(received) = parse(&body)
            && sender.send(received).is_err()
        {
            break;
        }
    }
    Ok(())
}

/// The length of the body that follows, or `None` at the end of the input.
///
/// Whatever is no header is skipped, which finds the next message after a wrong length.
fn read_head(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(SIZE_LIMIT).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = parse_length(value);
        } else if line.trim().is_empty() && length.is_some() {
            return Ok(length);
        }
    }
}

fn parse_length(text: &str) -> Option<u64> {
    if let Ok(length) = text.trim().parse()
        && length <= SIZE_LIMIT
    {
        return Some(length);
    }
    log::note("cannot read a message: its Content-Length is no number, or is too large");
    None
}

/// `None` for what the server need not see: a response, or a notification that cannot be read.
fn parse(body: &[u8]) -> Option<Received> {
    let message = match parse_json(body) {
        Ok(message) => message,
        Err(error) => return Some(refuse(Value::Null, ErrorCode::ParseError, &error)),
    };
    if message.get("result").is_some() {
        return None;
    }
    if let Some(error) = message.get("error") {
        log::note(&format!("the editor answered with an error: {error}"));
        return None;
    }
    match message.get("id").cloned() {
        Some(id) => Some(parse_request(id, message)),
        None => parse_notification(message),
    }
}

fn parse_json(body: &[u8]) -> serde_json::Result<Value> {
    let text = String::from_utf8_lossy(body);
    // An editor's buffer may hold half a surrogate pair. Its replacement is one UTF-16 unit too,
    // so positions stay true.
    let mended = without_lone_surrogates(&text);
    serde_json::from_str(mended.as_deref().unwrap_or(&text))
}

fn parse_request(id: Value, message: Value) -> Received {
    match serde_json::from_value(message) {
        Ok(request) => Received::Request(request),
        Err(error) => refuse(id, ErrorCode::InvalidRequest, &error),
    }
}

fn parse_notification(message: Value) -> Option<Received> {
    match serde_json::from_value(message) {
        Ok(notification) => Some(Received::Notification(notification)),
        Err(error) => {
            log::note(&format!("cannot read a notification: {error}"));
            None
        }
    }
}

fn refuse(id: Value, code: ErrorCode, cause: &serde_json::Error) -> Received {
    Received::Unreadable(Refusal {
        jsonrpc: "2.0",
        id,
        error: ResponseError {
            code: code as i32,
            message: cause.to_string(),
            data: None,
        },
    })
}
