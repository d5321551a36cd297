//! The objects that Java holds, by number.
//!
//! Numbers are never reused and a call takes its own reference. So a stale number is an error,
//! and closing an object during a call frees it only when that call is over.

use std::any::Any;
use std::collections::BTreeMap;
use std::ops::Deref;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::data::data;
use super::operation::{Call, Operation};
use crate::run::wire::FromJava;
#[cfg(test)]
use crate::run::wire::{Shape, Shaped};
use crate::run::{Error, Result};

pub(super) fn operations() -> Vec<Operation> {
    let count = |(), _: &Call<'_>| Ok(lock().objects.len() as u32);
    vec![Operation::new(2, "release", release), Operation::new(3, "countObjects", count)]
}

struct Registry {
    objects: BTreeMap<u64, Arc<dyn Any + Send + Sync>>,
    last: u64,
}

fn lock() -> MutexGuard<'static, Registry> {
    static REGISTRY: Mutex<Registry> = Mutex::new(Registry { objects: BTreeMap::new(), last: 0 });
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn hold(object: impl Any + Send + Sync) -> u64 {
    let mut registry = lock();
    registry.last += 1;
    let number = registry.last;
    registry.objects.insert(number, Arc::new(object));
    number
}

/// An object that a request names. Java keeps its `Handle` from being collected during the call.
pub(super) struct Held<T> {
    object: Arc<T>,
}

impl<T> Deref for Held<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.object
    }
}

impl<T: Any + Send + Sync> FromJava for Held<T> {
    fn read(input: &mut &[u8]) -> Result<Self> {
        let number = u64::read(input)?;
        let object = lock().objects.get(&number).cloned().and_then(|any| any.downcast().ok());
        let closed = || Error::input("an argument was closed by another thread");
        Ok(Self { object: object.ok_or_else(closed)? })
    }
}

#[cfg(test)]
impl<T> Shaped for Held<T> {
    fn shape() -> Shape {
        Shape::Plain("Handle", "handle")
    }
}

data! {
    struct Release { number: u64 }
}

fn release(request: Release, _: &Call<'_>) -> Result<()> {
    // Freeing may take a while, so it happens after the lock is given back.
    let object = lock().objects.remove(&request.number);
    drop(object);
    Ok(())
}
