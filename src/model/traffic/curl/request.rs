//! The request that `http --verbose` prints before its response.

use std::sync::LazyLock;

use regex::Regex;

use super::head::split_header;
use crate::model::http::Method;
use crate::model::traffic::address::Address;
use crate::model::traffic::request::Request;

/// It may come right after a body, on the same line.
static REQUEST_LINE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?mR)(?<method>[A-Z]{3,}) (?<target>/\S*) HTTP/[0-9.]+$")
        .expect("the pattern is valid")
});

pub struct PrintedRequest {
    /// Where it starts in the text that was searched.
    pub offset: usize,
    pub request: Request,
}

pub fn first_request_in(text: &str) -> Option<PrintedRequest> {
    let groups = REQUEST_LINE.captures(text)?;
    let line = groups.get_match();
    let head = text[line.end()..].trim_start().lines();
    let mut headers = head.map_while(split_header);
    let host = headers.find(|header| header.is_named("host"));
    let host = host.map_or("", |header| header.value.trim());
    let request = Request {
        method: Some(Method::new(&groups["method"])),
        address: Some(Address::parse(&format!("{host}{}", &groups["target"]))),
        ..Request::default()
    };
    Some(PrintedRequest {
        offset: line.start(),
        request,
    })
}
