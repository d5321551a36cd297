//! The Java class of a result, of a set of options, or of an enum.

use super::by_hand;
use super::java::{
    Uses, block, boxed, camel_case, capitalised, constant, fields, java_type, javadoc, variable,
};
use crate::run::wire::{Class, ClassMember, Shape};

pub(super) fn own_name(shape: &Shape) -> String {
    match java_type(shape) {
        name if by_hand(&name).is_some() => name + "Fields",
        name => name.rsplit('.').next().unwrap().to_owned(),
    }
}

pub(super) fn declaration(shape: &Shape, nested: Vec<String>, uses: &mut Uses) -> String {
    let (name, path) = (own_name(shape), java_type(shape));
    let is_public = !path.starts_with("Wire.");
    let visibility = if is_public { "public " } else { "" };
    let (doc, mut parts) = match shape {
        Shape::Constants(class) => {
            let line = |own: &ClassMember| format!("{}{},\n", javadoc(own.doc), constant(own.name));
            let constants = class.members.iter().map(line).collect();
            return javadoc(class.doc) + &block(&format!("{visibility}enum {name}"), &[constants]);
        }
        Shape::Record(class, text) => {
            let mut parts = record(class, &name, uses);
            if is_public {
                parts.extend(class.members.iter().flat_map(getters));
                parts.extend((!text.is_empty()).then(|| to_string(&pattern(text))));
            }
            (class.doc.to_owned(), parts)
        }
        Shape::Options(class, required) => {
            let doc =
                format!("{} Immutable: each `with` method returns a changed copy.", class.doc);
            (doc, options(class, required, uses))
        }
        _ => unreachable!("only these are declared"),
    };
    parts.extend(nested);
    let head = match () {
        () if by_hand(&path).is_some() => format!("abstract class {name}"),
        () if path.contains('.') => format!("{visibility}static final class {name}"),
        () => format!("public final class {name}"),
    };
    javadoc(if is_public { &doc } else { "" }) + &block(&head, &parts)
}

fn each(class: &Class, line: impl Fn(&str) -> String) -> String {
    class.members.iter().map(|member| line(&camel_case(member.name))).collect()
}

/// The fields, the constructors and the way back to Rust.
fn record(class: &Class, name: &str, uses: &mut Uses) -> Vec<String> {
    let variables: Vec<String> = class.members.iter().map(variable).collect();
    let mut parts = vec![
        variables.iter().map(|variable| format!("final {variable};\n")).collect(),
        block(
            &format!("{name}({})", variables.join(", ")),
            &[each(class, |own| format!("this.{own} = {own};\n"))],
        ),
    ];
    if by_hand(class.name).is_some() {
        parts.push(block(
            &format!("{name}({name} other)"),
            &[each(class, |own| format!("{own} = other.{own};\n"))],
        ));
    }
    if uses.read.contains(class.name) {
        let read = |own: &ClassMember| {
            format!("{} = {};\n", camel_case(own.name), uses.reading(&own.shape))
        };
        parts.push(block(
            &format!("{name}(MessageReader in)"),
            &[class.members.iter().map(read).collect()],
        ));
    }
    if uses.written.contains(class.name) {
        let write = |own: &ClassMember| uses.writing(&own.shape, &camel_case(own.name)) + ";\n";
        parts.push(block("void write(MessageWriter out)", &[fields(class).map(write).collect()]));
    }
    parts
}

fn method(doc: &str, signature: &str, result: &str) -> String {
    javadoc(doc) + &block(&format!("public {signature}"), &[format!("return {result};\n")])
}

fn to_string(result: &str) -> String {
    format!("@Override\n{}", method("", "String toString()", result))
}

/// From `{holds}: {probability}`.
fn pattern(text: &str) -> String {
    let piece = |(index, text): (usize, &str)| {
        if index % 2 == 0 { format!("\"{text}\"") } else { camel_case(text) }
    };
    Vec::from_iter(text.split(['{', '}']).enumerate().map(piece)).join(" + ").replace(" + \"\"", "")
}

/// A message has two: for its sentence, and for its data.
fn getters(member: &ClassMember) -> Vec<String> {
    let (field, doc, kind) = (camel_case(member.name), member.doc, java_type(&member.shape));
    let is_question = ["is_", "are_", "can_"].iter().any(|verb| member.name.starts_with(verb));
    let name = match member.java {
        "hidden" => return Vec::new(),
        "toString" => return vec![javadoc(doc) + &to_string(&field)],
        "" if is_question => field.clone(),
        "" => format!("get{}", capitalised(&field)),
        given => given.to_owned(),
    };
    let getter = |kind: &str, result: &str| method(doc, &format!("{kind} {name}()"), result);
    let of_message = |name: &str, kind: &str, result: &str| {
        method(&format!("{doc} This is its data."), &format!("{kind} {name}()"), result)
    };
    let optional = format!("Optional.ofNullable({field})");
    match (&member.shape, kind.as_str()) {
        (_, "List<Message>") => vec![
            getter("List<String>", &format!("Lists.map({field}, Message::toString)")),
            of_message(&format!("{}Messages", name.trim_end_matches('s')), &kind, &field),
        ],
        (Shape::Optional(_), "Message") => vec![
            getter("Optional<String>", &format!("{optional}.map(Message::toString)")),
            of_message(&format!("{name}Message"), "Optional<Message>", &optional),
        ],
        (Shape::Optional(value), "Integer" | "Double") => {
            let kind = format!("Optional{}", capitalised(&java_type(value)));
            vec![getter(&kind, &format!("{field} == null ? {kind}.empty() : {kind}.of({field})"))]
        }
        (Shape::Optional(_), _) => vec![getter(&format!("Optional<{kind}>"), &optional)],
        (Shape::List(item), _) if matches!(**item, Shape::Optional(_)) => {
            vec![getter(
                &format!("List<Optional<{}>>", boxed(item)),
                &format!("Lists.map({field}, Optional::ofNullable)"),
            )]
        }
        _ if kind.ends_with("[]") => {
            vec![method(
                &format!("{doc} Each call gives a new array."),
                &format!("{kind} {name}()"),
                &format!("{field}.clone()"),
            )]
        }
        _ => vec![getter(&kind, &field)],
    }
}

/// A field is null until it is set, which leaves its default to Rust.
fn options(class: &Class, required: &str, uses: &mut Uses) -> Vec<String> {
    let nullable = |own: &ClassMember| ClassMember {
        shape: Shape::Optional(Box::new(own.shape.clone())),
        ..own.clone()
    };
    let name = class.name;
    let mut parts = record(
        &Class { members: class.members.iter().map(nullable).collect(), ..class.clone() },
        name,
        uses,
    );
    let copy = |changed: &str, value: &str, is_new: bool| {
        let argument = |own: &ClassMember| match own.name {
            own if own == changed => value.to_owned(),
            _ if is_new => "null".to_owned(),
            other => camel_case(other),
        };
        format!("new {name}({})", Vec::from_iter(class.members.iter().map(argument)).join(", "))
    };
    if required.is_empty() {
        parts.push(method(
            "The options with every default.",
            &format!("static {name} defaults()"),
            &copy("", "", true),
        ));
    }
    for member in &class.members {
        let (field, is_required) = (camel_case(member.name), member.name == required);
        let not_negative = format!("Arguments.notNegative({field}, \"{field}\")");
        let kind = java_type(if let Shape::Optional(value) = &member.shape {
            value
        } else {
            &member.shape
        });
        let (parameters, value) = match kind.as_str() {
            "long" | "double" if kind == "double" || field == "seed" => {
                (format!("{kind} {field}"), field.clone())
            }
            "long" | "Duration" => (format!("{kind} {field}"), not_negative),
            "int" => (format!("int {field}"), format!("(int) {not_negative}")),
            "int[]" => (format!("int... {field}"), not_negative),
            "long[]" => {
                let doc = format!("{} This sets one for both.", member.doc);
                let setter = format!("with{}", capitalised(&field));
                parts.push(method(
                    &doc,
                    &format!("{name} {setter}(long both)"),
                    &format!("{setter}(both, both)"),
                ));
                let checked = |own: &str| format!("Arguments.notNegative({own}, \"{field}\")");
                (
                    "long first, long second".into(),
                    format!("new long[] {{{}, {}}}", checked("first"), checked("second")),
                )
            }
            _ => (
                format!("{kind} {field}"),
                format!("java.util.Objects.requireNonNull({field}, \"{field}\")"),
            ),
        };
        let start = if is_required { format!("static {name} of") } else { format!("{name} with") };
        let signature = format!("{start}{}({parameters})", capitalised(&field));
        parts.push(method(member.doc, &signature, &copy(member.name, &value, is_required)));
    }
    parts
}
