//! The options that give a specification.

use std::path::{Path, PathBuf};

use crate::{Error, Specification};
use clap::Args;

use super::session::{Failure, Result, Session};

#[derive(Args)]
#[group(multiple = false)]
pub struct SpecificationChoice {
    /// An LTLf formula
    #[arg(long, value_name = "FORMULA")]
    ltl: Option<String>,
    /// An LDLf formula
    #[arg(long, value_name = "FORMULA")]
    ldl: Option<String>,
    /// A Declare constraint
    #[arg(long, value_name = "CONSTRAINT")]
    declare: Option<String>,
    /// A regular expression over activities
    #[arg(long, value_name = "EXPRESSION")]
    regex: Option<String>,
    /// A DFA in JSON
    #[arg(long, value_name = "FILE")]
    dfa: Option<PathBuf>,
}

impl SpecificationChoice {
    pub fn required(&self, session: &Session<'_>) -> Result<Specification> {
        self.compile(session)?.ok_or_else(|| Failure::Usage("give a specification".into()))
    }

    pub fn compile(&self, session: &Session<'_>) -> Result<Option<Specification>> {
        let Self { ltl, ldl, declare, regex, dfa } = self;
        match (dfa, [ltl, ldl, declare, regex].into_iter().flatten().next()) {
            (Some(path), _) => read_dfa(path, session).map(Some),
            (None, text) => text.map(|text| self.likewise(text, session)).transpose(),
        }
    }

    /// Reads a text in the language that was chosen.
    pub fn likewise(&self, text: &str, session: &Session<'_>) -> Result<Specification> {
        let compile = match self {
            Self { ldl: Some(_), .. } => Specification::ldlf,
            Self { regex: Some(_), .. } => Specification::regex,
            Self { declare: Some(_), .. } => Specification::declare,
            Self { dfa: Some(_), .. } => return read_dfa(Path::new(text), session),
            _ => Specification::ltlf,
        };
        compile(text, &session.options).map_err(|error| match error {
            Error::Input { .. } => {
                Failure::Syntax { error: Box::new(error), text: text.to_owned() }
            }
            other => other.into(),
        })
    }
}

fn read_dfa(path: &Path, session: &Session<'_>) -> Result<Specification> {
    Ok(crate::read_dfa(session.source(path)?, &session.format, &session.options)?)
}
