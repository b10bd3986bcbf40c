//! How a SARIF log describes errlint and its rules.

use heck::ToUpperCamelCase;
use serde::Serialize;

use super::message::{Level, Message, escape};
use crate::lint::rules::{RULES, Rule};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Serialize)]
pub struct Tool {
    driver: Driver,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Driver {
    name: &'static str,
    full_name: String,
    version: &'static str,
    semantic_version: &'static str,
    rules: Vec<RuleDescriptor>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct RuleDescriptor {
    id: &'static str,
    name: String,
    short_description: Message,
    full_description: Message,
    help: Help,
    default_configuration: Configuration,
    properties: Properties,
}

#[derive(Serialize)]
struct Help {
    text: String,
    markdown: String,
}

#[derive(Serialize)]
struct Configuration {
    enabled: bool,
    level: Level,
}

#[derive(Serialize)]
struct Properties {
    tags: [&'static str; 1],
}

impl Tool {
    pub fn errlint() -> Self {
        let driver = Driver {
            name: "errlint",
            full_name: format!("errlint {VERSION}"),
            version: VERSION,
            semantic_version: VERSION,
            rules: RULES.iter().copied().map(RuleDescriptor::new).collect(),
        };
        Self { driver }
    }
}

/// Where the rule is in the tool's list of rules.
pub fn rule_index(rule: &Rule) -> Option<usize> {
    RULES.iter().position(|listed| *listed == rule)
}

impl RuleDescriptor {
    fn new(rule: &Rule) -> Self {
        let page = rule.page();
        let severity = page.severity.severity();
        Self {
            id: rule.id,
            name: rule.id.to_upper_camel_case(),
            short_description: Message::new(&page.summary),
            full_description: Message::new(&page.summary),
            help: Help {
                text: escape(&page.body.replace("## ", "")),
                markdown: escape(page.body),
            },
            default_configuration: Configuration {
                enabled: severity.is_some(),
                level: severity.map_or(Level::Warning, Level::from),
            },
            properties: Properties {
                tags: [page.group.name()],
            },
        }
    }
}
