//! The JNI bridge: one native method that takes a request and returns a reply, both byte arrays.
//!
//! That keeps the unsafe surface at one function. No pointer, global reference or method id is kept
//! between calls, no thread is attached, and Java throws its own exceptions from the reply.
//! `Call.java` is the other end, and [`wire`](crate::run::wire) says how messages are declared.

mod callbacks;
mod cases;
mod comparisons;
mod conformance;
mod counting;
mod data;
mod envelope;
mod files;
mod fitting;
#[cfg(test)]
mod generator;
mod logger;
mod logs;
mod nets;
mod operation;
mod plugins;
mod prepared;
mod program;
mod questions;
mod registry;
mod reports;
mod simulation;
mod specifications;
mod uncertainty;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::LazyLock;

use jni::objects::{JByteArray, JClass, JObject};
use jni::{Env, EnvUnowned, Outcome};

use self::callbacks::Java;
use self::envelope::{Failure, FailureKind, Header, Status};
use self::operation::{Call, Operation};
use crate::run::Result;
use crate::run::wire::{FromJava, Writer};
use crate::settings::Settings;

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
    let (java, mut body) = (Java::new(env, call), Writer::default());
    let failure = match catch_unwind(AssertUnwindSafe(|| serve(&java, &request, &mut body))) {
        Ok(result) => result.err().map(Failure::from),
        Err(panic) => Some(Failure::new(FailureKind::Panic, super::panic_message(&*panic))),
    };
    if env.exception_check() {
        return Err(jni::errors::Error::JavaException);
    }
    let body = body.bytes;
    let status = Status { records: logger::take_records(), failure };
    send(env, &status, &body).or_else(|_| {
        env.exception_clear();
        let megabytes = body.len().div_ceil(1 << 20);
        let message = match i32::try_from(body.len()) {
            Ok(_) => format!(
                "Java's heap has no room for a result of {megabytes} MB; raise it with -Xmx"
            ),
            Err(_) => format!("a result of {megabytes} MB is too large for a Java array"),
        };
        let failure = Some(Failure::new(FailureKind::Limit, message));
        send(env, &Status { records: Vec::new(), failure }, &[])
    })
}

fn send<'local>(
    env: &mut Env<'local>,
    status: &Status,
    body: &[u8],
) -> jni::errors::Result<JByteArray<'local>> {
    let mut reply = Writer::of(status).bytes;
    reply.extend_from_slice(if status.failure.is_none() { body } else { &[] });
    env.byte_array_from_slice(&reply)
}

fn serve(java: &Java<'_, '_>, mut request: &[u8], reply: &mut Writer) -> Result<()> {
    let header = Header::read(&mut request)?;
    logger::want_debug_records(header.wants_debug_records);
    let mut settings = Settings::default();
    header.settings.iter().try_for_each(|setting| settings.set(&setting.name, &setting.value))?;
    let call = Call { java, options: settings.options(Some(java)), format: &settings.format };
    match operations().find(|operation| operation.signature.code == header.operation) {
        Some(operation) => (operation.serve)(request, &call, reply),
        // Only our own Java names operations, so this is a bug. The tests use it to cause a panic.
        None => unreachable!("unknown operation {}", header.operation),
    }
}

fn operations() -> impl Iterator<Item = &'static Operation> {
    static ALL: LazyLock<Vec<Operation>> = LazyLock::new(|| {
        let version = |(), _: &Call<'_>| Ok(env!("CARGO_PKG_VERSION").to_owned());
        let groups = [
            vec![Operation::new(1, "version", version)],
            registry::operations(),
            nets::operations(),
            logs::operations(),
            specifications::operations(),
            conformance::operations(),
            prepared::operations(),
            questions::operations(),
            comparisons::operations(),
            counting::operations(),
            cases::operations(),
            reports::operations(),
            fitting::operations(),
            simulation::operations(),
            uncertainty::operations(),
            plugins::operations(),
            program::operations(),
        ];
        groups.into_iter().flatten().collect()
    });
    ALL.iter()
}
