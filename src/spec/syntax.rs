//! Parses formulas and expressions to postfix order. It uses no recursion, so any depth is safe.

use crate::run::{Error, Meter, Result};

/// What an operator or keyword does in the grammar. A higher strength binds tighter.
#[derive(Clone, Copy)]
pub(super) enum Role<O> {
    Constant(O),
    /// Binds tighter than any infix operator.
    Prefix(O),
    Postfix(O),
    /// Groups to the right.
    Infix(O, u8),
}

pub(super) struct Grammar<O: 'static> {
    /// Where one spelling starts another, the longer comes first.
    pub spellings: &'static [(&'static str, Role<O>)],
    /// The infix operator meant by putting two operands next to each other.
    pub juxtaposition: Option<(O, u8)>,
    /// The constant meant by a missing operand, as in `()`.
    pub nothing: Option<O>,
}

pub(super) enum Item<O> {
    Activity(String),
    Operator(O),
}

enum Token<O> {
    Activity(String),
    Symbol(Role<O>),
    Open,
    Close,
    End,
}

enum Waiting<O> {
    Operator(O, u8),
    Open { offset: usize },
}

struct Parser<'a, O: 'static> {
    grammar: &'a Grammar<O>,
    text: &'a str,
    /// Where the current token starts and ends.
    start: usize,
    end: usize,
    output: Vec<Item<O>>,
    waiting: Vec<Waiting<O>>,
    depth: usize,
}

pub(super) fn parse<O: Copy>(
    text: &str,
    grammar: &Grammar<O>,
    meter: &Meter<'_>,
) -> Result<Vec<Item<O>>> {
    meter.check_line(text.len())?;
    let mut parser = Parser {
        grammar,
        text,
        start: 0,
        end: 0,
        output: Vec::new(),
        waiting: Vec::new(),
        depth: 0,
    };
    let mut has_operand = false;
    loop {
        meter.tick(100)?;
        meter.check_memory(256 * (parser.output.len() + parser.waiting.len()))?;
        let token = parser.next_token()?;
        let ends_operand = matches!(
            token,
            Token::Close | Token::End | Token::Symbol(Role::Infix(..) | Role::Postfix(_))
        );
        match (has_operand, ends_operand) {
            (true, false) => parser.juxtapose()?,
            (false, true) => parser.supply_nothing(&token)?,
            _ => {}
        }
        has_operand =
            !matches!(token, Token::Open | Token::Symbol(Role::Infix(..) | Role::Prefix(_)));
        match token {
            Token::Activity(name) => parser.output.push(Item::Activity(name)),
            Token::Symbol(Role::Constant(op) | Role::Postfix(op)) => {
                parser.output.push(Item::Operator(op))
            }
            Token::Symbol(Role::Prefix(op)) => parser.waiting.push(Waiting::Operator(op, u8::MAX)),
            Token::Symbol(Role::Infix(op, strength)) => parser.infix(op, strength),
            Token::Open => parser.open(meter)?,
            Token::Close => parser.close()?,
            Token::End => return parser.finish(),
        }
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<O: Copy> Parser<'_, O> {
    fn column(&self, offset: usize) -> u64 {
        self.text[..offset].chars().count() as u64 + 1
    }

    fn error(&self, message: impl Into<String>) -> Error {
        Error::input(message).in_column(self.column(self.start))
    }

    fn found(&self) -> String {
        match &self.text[self.start..self.end] {
            "" => "the end".to_owned(),
            token => format!("`{token}`"),
        }
    }

    fn next_token(&mut self) -> Result<Token<O>> {
        let rest = self.text[self.end..].trim_start();
        self.start = self.text.len() - rest.len();
        let word = &rest[..rest.find(|c| !is_word_character(c)).unwrap_or(rest.len())];
        let is_spelled = |spelling: &str| {
            if word.is_empty() { rest.starts_with(spelling) } else { word == spelling }
        };
        let (token, length) =
            match (self.grammar.spellings.iter().find(|(s, _)| is_spelled(s)), rest.chars().next())
            {
                (Some(&(spelling, role)), _) => (Token::Symbol(role), spelling.len()),
                (_, None) => (Token::End, 0),
                (_, Some('(')) => (Token::Open, 1),
                (_, Some(')')) => (Token::Close, 1),
                (_, Some('"')) => {
                    quoted(rest).ok_or_else(|| self.error("this quote is never closed"))?
                }
                _ if !word.is_empty() => (Token::Activity(word.to_owned()), word.len()),
                (_, Some(other)) => {
                    return Err(self.error(format!(
                        "unexpected {other:?}; an activity with such characters needs double quotes"
                    )));
                }
            };
        self.end = self.start + length;
        Ok(token)
    }

    fn juxtapose(&mut self) -> Result<()> {
        let Some((operator, strength)) = self.grammar.juxtaposition else {
            let found = self.found();
            return Err(self.error(format!(
                "expected an operator but found {found}; an activity \
                with blanks needs double quotes"
            )));
        };
        self.infix(operator, strength);
        Ok(())
    }

    fn supply_nothing(&mut self, token: &Token<O>) -> Result<()> {
        let in_empty_parentheses =
            matches!((token, self.waiting.last()), (Token::Close, Some(Waiting::Open { .. })));
        match self.grammar.nothing {
            Some(nothing) if in_empty_parentheses => self.output.push(Item::Operator(nothing)),
            _ => return Err(self.error(format!("expected an activity but found {}", self.found()))),
        }
        Ok(())
    }

    /// Outputs the waiting operators that bind tighter than `strength`, up to a parenthesis.
    fn release(&mut self, strength: u8) {
        while let Some(&Waiting::Operator(operator, own)) = self.waiting.last()
            && own > strength
        {
            self.output.push(Item::Operator(operator));
            self.waiting.pop();
        }
    }

    fn infix(&mut self, operator: O, strength: u8) {
        self.release(strength);
        self.waiting.push(Waiting::Operator(operator, strength));
    }

    fn open(&mut self, meter: &Meter<'_>) -> Result<()> {
        self.depth += 1;
        self.waiting.push(Waiting::Open { offset: self.start });
        meter.check_nesting(self.depth).map_err(|error| error.in_column(self.column(self.start)))
    }

    fn close(&mut self) -> Result<()> {
        self.release(0);
        self.waiting.pop().ok_or_else(|| self.error("this parenthesis was never opened"))?;
        self.depth -= 1;
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<Item<O>>> {
        self.release(0);
        if let Some(Waiting::Open { offset }) = self.waiting.pop() {
            self.start = offset;
            return Err(self.error("this parenthesis is never closed"));
        }
        Ok(self.output)
    }
}

/// Reads `"..."`, in which a backslash takes the next quote or backslash literally.
fn quoted<O>(text: &str) -> Option<(Token<O>, usize)> {
    let mut name = String::new();
    let mut characters = text.char_indices().skip(1).peekable();
    loop {
        match characters.next()? {
            (offset, '"') => return Some((Token::Activity(name), offset + 1)),
            (_, '\\') => name
                .push(characters.next_if(|&(_, c)| c == '"' || c == '\\').map_or('\\', |(_, c)| c)),
            (_, character) => name.push(character),
        }
    }
}

/// Takes the last operand off a stack that postfix items are evaluated on.
pub(super) fn operand<T>(stack: &mut Vec<T>) -> T {
    stack.pop().expect("the parser gives each operator its operands")
}
