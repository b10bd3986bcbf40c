//! The protocol's messages on standard input and output.
//!
//! lsp-server's own transport ends at the first message that it cannot read. This one answers it and goes on.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::text::source::SIZE_LIMIT;
use crate::text::syntax::without_lone_surrogates;

/// A message, or the answer to one that could not be read.
pub type Received = Result<Message, Value>;

/// Reads on a thread of its own, so that the editor never waits for a check.
pub fn listen() -> io::Result<Receiver<Received>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while let Ok(Some(body)) = read_body(&mut input) {
            if let Some(received) = parse(&body)
                && sender.send(received).is_err()
            {
                break;
            }
        }
    })?;
    Ok(receiver)
}

pub fn send(message: Message) -> io::Result<()> {
    message.write(&mut io::stdout().lock())
}

/// For an answer that `Message` cannot hold, since it has no id or an odd one.
pub fn send_raw(answer: &Value) -> io::Result<()> {
    let body = answer.to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

/// `None` at the end of the input. Whatever is no header is passed over, which finds the way back after a wrong length.
fn read_body(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.take(SIZE_LIMIT).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value
                .trim()
                .parse::<u64>()
                .ok()
                .filter(|length| *length <= SIZE_LIMIT);
        } else if line.trim().is_empty()
            && let Some(length) = length
        {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            return Ok(Some(body));
        }
    }
}

/// `None` for what needs no answer: a response, or a notification that cannot be read.
fn parse(body: &[u8]) -> Option<Received> {
    let text = String::from_utf8_lossy(body);
    // An editor's buffer may hold half a surrogate pair. Its stand-in is one UTF-16 unit too, so positions stay true.
    let mended = without_lone_surrogates(&text);
    let value: Value = match serde_json::from_str(mended.as_deref().unwrap_or(&text)) {
        Ok(value) => value,
        Err(error) => return Some(Err(refusal(&Value::Null, ErrorCode::ParseError, &error))),
    };
    if value.get("result").or(value.get("error")).is_some() {
        return None;
    }
    let Some(id) = value.get("id").cloned() else {
        return serde_json::from_value(value)
            .map(Message::Notification)
            .ok()
            .map(Ok);
    };
    Some(
        serde_json::from_value(value)
            .map(Message::Request)
            .map_err(|error| refusal(&id, ErrorCode::InvalidRequest, &error)),
    )
}

fn refusal(id: &Value, code: ErrorCode, cause: &serde_json::Error) -> Value {
    json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": cause.to_string() } })
}
