//! The options that give a specification.

use std::path::PathBuf;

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
        let (text, compiled) = match self {
            Self { ltl: Some(text), .. } => (text, Specification::ltlf(text, &session.options)),
            Self { ldl: Some(text), .. } => (text, Specification::ldlf(text, &session.options)),
            Self { regex: Some(text), .. } => (text, Specification::regex(text, &session.options)),
            Self { declare: Some(text), .. } => {
                (text, Specification::declare(text, &session.options))
            }
            Self { dfa: Some(path), .. } => {
                return Ok(Some(crate::read_dfa(
                    session.source(path)?,
                    &session.format,
                    &session.options,
                )?));
            }
            _ => return Ok(None),
        };
        compiled.map(Some).map_err(|error| match error {
            Error::Input { .. } => Failure::Syntax { error: Box::new(error), text: text.clone() },
            other => other.into(),
        })
    }
}
