//! What a question is put to: a net, a net beside its log, or a log.

use std::path::PathBuf;

use clap::Args;

use super::report::short;
use super::session::{Result, Session};
use crate::{Content, LogShare};

#[derive(Args)]
pub struct Subject {
    /// The net, or a log to count in
    model: PathBuf,
    /// Also show this log's own answer, and whether its size explains the gap
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,
}

impl Subject {
    /// A log is refused if an option was given that `needs_net`.
    pub fn read(&self, needs_net: Option<&str>, session: &Session<'_>) -> Result<Content> {
        let needs_net = needs_net.or(self.log.as_ref().map(|_| "--log"));
        match (session.net_or_log(&self.model, needs_net)?, &self.log) {
            (Content::Net(mut net), Some(log)) => {
                net.log = Some(session.log_for(&net, log)?);
                Ok(Content::Net(net))
            }
            (content, _) => Ok(content),
        }
    }
}

/// A table's column of the log's shares, which is empty unless a net stands beside one.
pub struct LogColumn {
    is_shown: bool,
}

impl LogColumn {
    pub fn new(is_net: bool, any: Option<LogShare>) -> Self {
        Self { is_shown: is_net && any.is_some() }
    }

    pub fn heading(&self) -> &str {
        if self.is_shown { "  in the log  " } else { "" }
    }

    pub fn cell(&self, share: Option<LogShare>) -> String {
        let cell =
            |own: LogShare| format!("{:>12} {}", short(own.share), mark(own.is_beyond_chance));
        share.filter(|_| self.is_shown).map_or(" ".repeat(self.heading().len()), cell)
    }

    pub fn legend(&self, shares: impl Iterator<Item = Option<LogShare>>) -> Option<String> {
        let far = shares.flatten().filter(|own| own.is_beyond_chance).count();
        self.is_shown.then(|| match far {
            0 => "No answer is known to be further from the log's than its size explains.".to_owned(),
            _ => "* The net's answer is further from the log's than its size explains, so it is not true of this process.".to_owned(),
        })
    }
}

pub fn mark(is_beyond_chance: bool) -> char {
    if is_beyond_chance { '*' } else { ' ' }
}
