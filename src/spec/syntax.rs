//! Parses formulas and expressions to postfix order. It uses no recursion, so any depth is safe.

use crate::run::{Error, Meter, Result};

/// What an operator or keyword does in the grammar. A higher strength binds tighter.
#[derive(Clone, Copy)]
pub(super) enum Role<O> {
    Constant(O),
    /// Binds tighter than any infix operator.
    Prefix(O),
    Postfix(O, u8),
    /// A prefix operator that starts with an operand of its own, which this character closes.
    Bracket(O, char),
    /// A prefix operator that takes in all that binds tighter than this.
    LoosePrefix(O, u8),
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

/// With the byte offset at which it stands in the text.
pub(super) struct Located<T> {
    pub item: T,
    pub offset: usize,
}

enum Token<O> {
    Activity(String),
    Symbol(Role<O>),
    Open,
    Close(char),
    End,
}

enum Waiting<O> {
    Operator(O, u8),
    Open { closer: char, then: Option<O> },
}

struct Parser<'a, O: 'static> {
    grammar: &'a Grammar<O>,
    text: &'a str,
    /// Where the current token starts and ends.
    start: usize,
    end: usize,
    output: Vec<Located<Item<O>>>,
    waiting: Vec<Located<Waiting<O>>>,
    depth: usize,
}

pub(super) fn parse<O: Copy>(
    text: &str,
    grammar: &Grammar<O>,
    meter: &Meter<'_>,
) -> Result<Vec<Item<O>>> {
    Ok(parse_located(text, grammar, meter)?.into_iter().map(|located| located.item).collect())
}

pub(super) fn error_at(text: &str, offset: usize, message: impl Into<String>) -> Error {
    Error::input(message.into()).in_column(column(text, offset))
}

fn column(text: &str, offset: usize) -> u64 {
    text[..offset].chars().count() as u64 + 1
}

pub(super) fn parse_located<O: Copy>(
    text: &str,
    grammar: &Grammar<O>,
    meter: &Meter<'_>,
) -> Result<Vec<Located<Item<O>>>> {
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
        let token = parser.next_token(has_operand)?;
        let ends_operand = matches!(
            token,
            Token::Close(_) | Token::End | Token::Symbol(Role::Infix(..) | Role::Postfix(..))
        );
        match (has_operand, ends_operand) {
            (true, false) => parser.juxtapose()?,
            (false, true) => parser.supply_nothing(&token)?,
            _ => {}
        }
        has_operand = match token {
            Token::Close(closer) => closer == ')',
            Token::Activity(_) | Token::Symbol(Role::Constant(_) | Role::Postfix(..)) => true,
            _ => false,
        };
        match token {
            Token::Activity(name) => parser.emit(Item::Activity(name)),
            Token::Symbol(Role::Constant(op)) => parser.emit(Item::Operator(op)),
            Token::Symbol(Role::Postfix(op, strength)) => {
                parser.release(strength);
                parser.emit(Item::Operator(op));
            }
            Token::Symbol(Role::Prefix(op)) => parser.wait(Waiting::Operator(op, u8::MAX)),
            Token::Symbol(Role::LoosePrefix(op, strength)) => {
                parser.wait(Waiting::Operator(op, strength))
            }
            Token::Symbol(Role::Infix(op, strength)) => parser.infix(op, strength),
            Token::Symbol(Role::Bracket(op, closer)) => parser.open(closer, Some(op), meter)?,
            Token::Open => parser.open(')', None, meter)?,
            Token::Close(closer) => parser.close(closer)?,
            Token::End => return parser.finish(),
        }
    }
}

fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<O: Copy> Parser<'_, O> {
    fn error(&self, message: impl Into<String>) -> Error {
        error_at(self.text, self.start, message)
    }

    fn emit(&mut self, item: Item<O>) {
        self.output.push(Located { item, offset: self.start });
    }

    fn wait(&mut self, item: Waiting<O>) {
        self.waiting.push(Located { item, offset: self.start });
    }

    fn found(&self) -> String {
        match &self.text[self.start..self.end] {
            "" => "the end".to_owned(),
            token => format!("`{token}`"),
        }
    }

    fn next_token(&mut self, has_operand: bool) -> Result<Token<O>> {
        let rest = self.text[self.end..].trim_start();
        self.start = self.text.len() - rest.len();
        let word = &rest[..rest.find(|c| !is_word_character(c)).unwrap_or(rest.len())];
        let is_spelled = |spelling: &str| {
            if word.is_empty() { rest.starts_with(spelling) } else { word == spelling }
        };
        let spellings = self.grammar.spellings.iter();
        let is_meant = |&&(spelling, role): &&(&str, Role<O>)| {
            is_spelled(spelling) && !(has_operand && matches!(role, Role::LoosePrefix(..)))
        };
        let closes = |character: char| {
            let is_its_bracket = |(_, role): &(&str, Role<O>)| matches!(role, Role::Bracket(_, closer) if *closer == character);
            character == ')' || spellings.clone().any(is_its_bracket)
        };
        let (token, length) = match (spellings.clone().find(is_meant), rest.chars().next()) {
            (Some(&(spelling, role)), _) => (Token::Symbol(role), spelling.len()),
            (_, None) => (Token::End, 0),
            (_, Some('(')) => (Token::Open, 1),
            (_, Some(closer)) if closes(closer) => (Token::Close(closer), 1),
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
        let in_empty_parentheses = matches!(
            (token, self.waiting.last()),
            (Token::Close(_), Some(Located { item: Waiting::Open { .. }, .. }))
        );
        match self.grammar.nothing {
            Some(nothing) if in_empty_parentheses => self.emit(Item::Operator(nothing)),
            _ => return Err(self.error(format!("expected an activity but found {}", self.found()))),
        }
        Ok(())
    }

    /// Outputs the waiting operators that bind tighter than `strength`, up to a parenthesis.
    fn release(&mut self, strength: u8) {
        while let Some(&Located { item: Waiting::Operator(operator, own), offset }) =
            self.waiting.last()
            && own > strength
        {
            self.output.push(Located { item: Item::Operator(operator), offset });
            self.waiting.pop();
        }
    }

    fn infix(&mut self, operator: O, strength: u8) {
        self.release(strength);
        self.wait(Waiting::Operator(operator, strength));
    }

    fn open(&mut self, closer: char, then: Option<O>, meter: &Meter<'_>) -> Result<()> {
        self.depth += 1;
        self.wait(Waiting::Open { closer, then });
        meter
            .check_nesting(self.depth)
            .map_err(|error| error.in_column(column(self.text, self.start)))
    }

    fn close(&mut self, found: char) -> Result<()> {
        self.release(0);
        let Some(Located { item: Waiting::Open { closer, then }, offset }) = self.waiting.pop()
        else {
            return Err(self.error(format!("this {} was never opened", name_of(found))));
        };
        if closer != found {
            return Err(self.error(format!("expected `{closer}` but found `{found}`")));
        }
        self.waiting.extend(
            then.map(|operator| Located { item: Waiting::Operator(operator, u8::MAX), offset }),
        );
        self.depth -= 1;
        Ok(())
    }

    fn finish(mut self) -> Result<Vec<Located<Item<O>>>> {
        self.release(0);
        if let Some(Located { item: Waiting::Open { closer, .. }, offset }) = self.waiting.pop() {
            return Err(error_at(
                self.text,
                offset,
                format!("this {} is never closed", name_of(closer)),
            ));
        }
        Ok(self.output)
    }
}

fn name_of(closer: char) -> &'static str {
    if closer == ')' { "parenthesis" } else { "bracket" }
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
