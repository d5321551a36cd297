//! The methods of `Wire`: one for each operation, the answers to Rust's questions, and the table of options.

use super::java::{Uses, block, camel_case, constant, java_type, variable};
use crate::bridge::jni::callbacks::questions;
use crate::bridge::jni::operation::Signature;
use crate::bridge::jni::operations;
use crate::run::wire::{ClassMember, Shape};
use crate::settings::{SETTINGS, Takes};

pub(super) fn members(uses: &mut Uses) -> Vec<String> {
    let version = format!("static final String VERSION = {:?};\n", env!("CARGO_PKG_VERSION"));
    let mut members = vec![version, "private Wire() {}\n".into(), options()];
    members.extend(operations().map(|own| operation(&own.signature, uses)));
    members.extend(answers(uses));
    members
}

/// A request is no class in Java: its fields are a method's parameters.
fn parameters(request: &Shape) -> &[ClassMember] {
    if let Shape::Record(class, _) = request { &class.members } else { &[] }
}

fn operation(Signature { code, name, request, reply }: &Signature, uses: &mut Uses) -> String {
    let all = || parameters(request).iter();
    let parameters: String = all().map(|own| format!(", {}", variable(own))).collect();
    let writes: String =
        all().map(|own| uses.writing(&own.shape, &camel_case(own.name)) + ";\n").collect();
    let ending = match java_type(reply).as_str() {
        "void" => "call.send(out).finish();\n".to_owned(),
        kind => format!(
            "MessageReader in = call.send(out);\n{kind} reply = {};\nin.finish();\nreturn reply;\n",
            uses.reading(reply)
        ),
    };
    let head = format!("static {} {name}(Call call{parameters})", java_type(reply));
    block(&head, &[format!("MessageWriter out = call.begin({code});\n{writes}{ending}")])
}

fn answers(uses: &mut Uses) -> [String; 2] {
    let (mut methods, mut cases) = (Vec::new(), String::new());
    for Signature { code, name, request, reply } in &questions() {
        let all = || parameters(request).iter();
        let (kind, variables) = (java_type(reply), Vec::from_iter(all().map(variable)));
        methods.push(format!("{kind} {name}({});\n", variables.join(", ")));
        let reads: String = all()
            .map(|own| format!("{} = {};\n", variable(own), uses.reading(&own.shape)))
            .collect();
        let call = format!(
            "answers.{name}({});\n",
            Vec::from_iter(all().map(|own| camel_case(own.name))).join(", ")
        );
        let answer = match kind.as_str() {
            "void" => call,
            _ => format!("{kind} answer = {call}{};\n", uses.writing(reply, "answer")),
        };
        cases +=
            &block(&format!("case {code}:"), &[format!("{reads}in.finish();\n{answer}break;\n")]);
    }
    let dispatch =
        block("switch (in.integer())", &[cases + "default: throw MessageReader.malformed();\n"]);
    let head = "static void answer(Answers answers, MessageReader in, MessageWriter out)";
    [block("interface Answers", &methods), block(head, &[dispatch])]
}

fn options() -> String {
    let constants = SETTINGS.iter().map(|setting| {
        let (name, is_list) = (setting.name, matches!(setting.takes, Takes::Several(_)));
        format!("{}({name:?}, {is_list}, {})", constant(name), !setting.group.is_about_reading())
    });
    let fields = ["String key", "boolean isList", "boolean isLimit"];
    let assign = |field: &str| format!("this.{0} = {0};\n", field.split(' ').next_back().unwrap());
    let members = [
        constants.collect::<Vec<_>>().join(",\n") + ";\n",
        fields.map(|field| format!("final {field};\n")).concat(),
        block(&format!("Option({})", fields.join(", ")), &[fields.map(assign).concat()]),
    ];
    block("enum Option", &members)
}
