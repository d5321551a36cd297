//! Java's names, types and expressions for a shape.

use std::collections::BTreeSet;

use crate::run::wire::{Class, ClassMember, Shape};

/// Leaves room for the indentation of a nested class.
const JAVADOC_WIDTH: usize = 104;

/// The classes that Java reads or writes, in the order in which they were met.
#[derive(Default)]
pub(super) struct Uses {
    pub declared: Vec<Shape>,
    pub read: BTreeSet<&'static str>,
    pub written: BTreeSet<&'static str>,
}

impl Uses {
    /// The expression that reads a value from `in`.
    pub fn reading(&mut self, shape: &Shape) -> String {
        match shape {
            Shape::Plain(_, method) => format!("in.{method}()"),
            Shape::List(item) => match (array_method(item), &**item) {
                (Some(method), _) => format!("in.{method}()"),
                (_, Shape::Pair(pair)) => format!(
                    "in.map(() -> {}, () -> {})",
                    self.reading(&pair[0]),
                    self.reading(&pair[1])
                ),
                _ => format!("in.list(() -> {})", self.reading(item)),
            },
            Shape::Optional(value) => format!("in.flag() ? {} : null", self.reading(value)),
            Shape::Record(class, _) => {
                if self.declare(shape).read.insert(class.name) {
                    class.members.iter().for_each(|member| _ = self.reading(&member.shape));
                }
                format!("new {}(in)", class.name)
            }
            Shape::Constants(class) => {
                self.declare(shape);
                format!("{}.values()[in.integer()]", class.name)
            }
            Shape::Pair(_) | Shape::Options(..) => unreachable!("Java cannot read this"),
        }
    }

    /// The expression that writes a value to `out`.
    pub fn writing(&mut self, shape: &Shape, value: &str) -> String {
        let item = format!("{value}Item");
        match shape {
            Shape::Plain(_, method) => format!("out.{method}({value})"),
            Shape::List(inner) => match (array_method(inner), &**inner) {
                (Some(method), _) => format!("out.{method}({value})"),
                (_, Shape::Pair(pair)) => {
                    let [key, own] = [self.writing(&pair[0], "key"), self.writing(&pair[1], &item)];
                    format!("out.map({value}, key -> {key}, {item} -> {own})")
                }
                _ => format!("out.list({value}, {item} -> {})", self.writing(inner, &item)),
            },
            Shape::Optional(inner) => {
                format!("out.optional({value}, {item} -> {})", self.writing(inner, &item))
            }
            Shape::Record(class, _) | Shape::Options(class, _) => {
                assert!(!class.is_partial, "Java lacks fields of {}", class.name);
                if self.declare(shape).written.insert(class.name) {
                    fields(class).for_each(|member| _ = self.writing(&member.shape, ""));
                }
                format!("{value}.write(out)")
            }
            Shape::Constants(_) => {
                self.declare(shape);
                format!("out.integer({value}.ordinal())")
            }
            Shape::Pair(_) => unreachable!("a pair is only an entry of a map"),
        }
    }

    fn declare(&mut self, shape: &Shape) -> &mut Self {
        match self.declared.iter().find(|known| java_type(known) == java_type(shape)) {
            Some(known) => assert!(known == shape, "two classes are called {}", java_type(shape)),
            None => self.declared.push(shape.clone()),
        }
        self
    }
}

/// The members that Rust reads back.
pub(super) fn fields(class: &Class) -> impl Iterator<Item = &ClassMember> {
    class.members.iter().filter(|member| !member.is_method)
}

pub(super) fn java_type(shape: &Shape) -> String {
    match shape {
        Shape::Plain(name, _) => (*name).to_owned(),
        Shape::Record(class, _) | Shape::Options(class, _) | Shape::Constants(class) => {
            class.name.to_owned()
        }
        Shape::List(item) if array_method(item).is_some() => format!("{}[]", java_type(item)),
        Shape::List(item) if matches!(**item, Shape::Pair(_)) => {
            format!("Map<{}>", java_type(item))
        }
        Shape::List(item) => format!("List<{}>", boxed(item)),
        Shape::Pair(pair) => format!("{}, {}", boxed(&pair[0]), boxed(&pair[1])),
        Shape::Optional(value) => boxed(value),
    }
}

pub(super) fn boxed(shape: &Shape) -> String {
    match java_type(shape).as_str() {
        "int" => "Integer".to_owned(),
        kind @ ("long" | "double" | "boolean") => capitalised(kind),
        kind => kind.to_owned(),
    }
}

/// A list of numbers is an array, and crosses in one copy.
fn array_method(item: &Shape) -> Option<String> {
    let Shape::Plain("byte" | "int" | "long" | "double", method) = item else { return None };
    Some(format!("{method}s"))
}

/// Such as `double logEvents`.
pub(super) fn variable(member: &ClassMember) -> String {
    format!("{} {}", java_type(&member.shape), camel_case(member.name))
}

pub(super) fn capitalised(word: &str) -> String {
    word[..1].to_uppercase() + &word[1..]
}

pub(super) fn camel_case(name: &str) -> String {
    let mut words = name.split('_');
    let first = words.next().unwrap().to_owned();
    words.fold(first, |all, word| all + &capitalised(word))
}

/// From `NotEqual` or `max-work`.
pub(super) fn constant(name: &str) -> String {
    let letter = |(index, letter): (usize, char)| match letter {
        '-' => "_".to_owned(),
        _ if index > 0 && letter.is_uppercase() => format!("_{letter}"),
        _ => letter.to_uppercase().collect(),
    };
    name.char_indices().map(letter).collect()
}

/// Puts an empty line between the parts.
pub(super) fn block(head: &str, parts: &[String]) -> String {
    let indented = |line: &str| if line.is_empty() { "\n".into() } else { format!("    {line}\n") };
    format!("{head} {{\n{}}}\n", String::from_iter(parts.join("\n").lines().map(indented)))
}

/// From rustdoc's Markdown, of which results use paragraphs, code, links and bold type.
pub(super) fn javadoc(markdown: &str) -> String {
    let marked = markdown.replace("[`", "`#").replace("`]", "`").replace("**", "");
    let piece = |(index, text): (usize, &str)| match text.strip_prefix('#') {
        _ if index % 2 == 0 => {
            text.replace('&', "&amp;").replace('<', "&lt;").replace("\n\n", " <p>")
        }
        Some(path) => match path.split_once("::") {
            Some((class, member)) if member.starts_with(char::is_uppercase) => {
                format!("{{@link {class}#{}}}", constant(member))
            }
            _ => format!("{{@link {}}}", path.replace("::", "#")),
        },
        None if text == "None" => "empty".to_owned(),
        None => format!("{{@code {}}}", camel_case(text)),
    };
    let text: String = marked.split('`').enumerate().map(piece).collect();
    let mut lines: Vec<String> = Vec::new();
    for word in text.replace(". empty", ". Empty").replace("<p> ", "<p>").split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < JAVADOC_WIDTH && !word.starts_with("<p>") => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    match &lines[..] {
        [] => String::new(),
        [line] => format!("/** {line} */\n"),
        _ => format!("/**\n * {}\n */\n", lines.join("\n * ")),
    }
}
