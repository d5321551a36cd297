//! The JNI bridge: one native method that takes a request and returns a reply, both byte arrays.
//!
//! That keeps the unsafe surface at one function. No pointer, global reference or method id is kept
//! between calls, no thread is attached, and Java throws its own exceptions from the reply.
//! `Call.java` is the other end, and [`message`] describes the encoding.

mod analyses;
mod callbacks;
mod logger;
mod message;
mod objects;
mod registry;

use std::panic::{AssertUnwindSafe, catch_unwind};

use jni::objects::{JByteArray, JClass, JObject};
use jni::{Env, EnvUnowned, Outcome};

use self::callbacks::Java;
use self::message::{Reader, Writer};
use super::settings::Settings;
use crate::{Error, Options, ReadOptions, Result};

/// `Native.call(Call, byte[])`. Returns null only if the request or the reply could not cross.
// SAFETY: the name is that of the Java method, so it clashes with no other symbol.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
extern "system" fn Java_org_processmining_slpnnative_Native_call<'local>(
    mut env: EnvUnowned<'local>,
    _class: JClass<'local>,
    call: JObject<'local>,
    request: JByteArray<'local>,
) -> JByteArray<'local> {
    match env.with_env(|env| exchange(env, &call, &request)).into_outcome() {
        Outcome::Ok(reply) => reply,
        Outcome::Err(_) | Outcome::Panic(_) => JByteArray::default(),
    }
}

fn exchange<'local>(
    env: &mut Env<'local>,
    call: &JObject<'local>,
    request: &JByteArray<'local>,
) -> jni::errors::Result<JByteArray<'local>> {
    super::silence_panics();
    logger::install();
    let request = env.convert_byte_array(request)?;
    let mut body = Writer::default();
    let java = Java::new(env, call);
    let result = catch_unwind(AssertUnwindSafe(|| serve(&java, Reader::new(&request), &mut body)));
    let mut reply = Writer::default();
    reply.list(logger::take_records(), |reply, (level, text)| {
        _ = reply.int(level as usize).text(&text)
    });
    match result {
        Ok(Ok(())) => _ = reply.text("ok").append(&body),
        Ok(Err(error)) => write_error(&mut reply, &error),
        Err(panic) => _ = reply.text("panic").text(&super::panic_message(&*panic)),
    }
    if env.exception_check() {
        return Err(jni::errors::Error::JavaException);
    }
    env.byte_array_from_slice(reply.bytes())
}

/// What an operation works with.
struct Request<'a> {
    input: Reader<'a>,
    reply: &'a mut Writer,
    java: &'a dyn callbacks::Callback,
    options: Options<'a>,
    format: &'a ReadOptions,
}

fn serve(java: &Java<'_, '_>, mut input: Reader<'_>, reply: &mut Writer) -> Result<()> {
    let operation = input.text()?;
    let mut settings = Settings::default();
    input.list(|input| settings.set(input.text()?, input.text()?))?;
    let request = &mut Request {
        input,
        reply,
        java,
        options: settings.options(Some(java)),
        format: &settings.format,
    };
    match operation {
        "version" => Ok(_ = request.reply.text(env!("CARGO_PKG_VERSION"))),
        "release" => request.input.long().map(registry::release),
        "count-objects" => Ok(_ = request.reply.int(registry::len())),
        "build-net" => objects::build_net(request),
        "read-net" => objects::read_net(request),
        "write-net" => objects::write_net(request),
        "build-log" => objects::build_log(request),
        "read-log" => objects::read_log(request),
        "write-log" => objects::write_log(request),
        "compile" => objects::compile(request),
        "build-dfa" => objects::build_dfa(request),
        "read-dfa" => objects::read_dfa(request),
        "build-constraints" => objects::build_constraints(request),
        "read-constraints" => objects::read_constraints(request),
        "conformance" => analyses::conformance(request),
        "write-variants" => analyses::write_variants(request),
        "prepare" => analyses::prepare(request),
        "evaluate" => analyses::evaluate(request),
        "trace" => analyses::trace(request),
        "specification" => analyses::specification(request),
        "outcomes" => analyses::outcomes(request),
        "compliance" => analyses::compliance(request),
        "dot" => analyses::dot(request),
        "reach" => analyses::reach(request),
        // Only our own Java names operations, so this is a bug. The tests use it to cause a panic.
        _ => unreachable!("unknown operation {operation}"),
    }
}

fn write_error(reply: &mut Writer, error: &Error) {
    let message = error.to_string();
    match error {
        Error::Input { location, .. } => {
            reply.text("input").text(&message).optional(location.file.as_deref(), Writer::text);
            reply.long(location.line.unwrap_or(0)).long(location.column.unwrap_or(0))
        }
        Error::Io { .. } => reply.text("io").text(&message),
        Error::Limit { reached, .. } => {
            reply.text("limit").text(&message).optional(*reached, Writer::bounds)
        }
        Error::Livelock { probability, .. } => {
            reply.text("livelock").text(&message).double(*probability)
        }
        Error::Cancelled => reply.text("cancelled").text(&message),
    };
}
