//! The objects that Java holds, by number.
//!
//! Numbers are never reused and a call takes its own reference. So a stale number is an error,
//! and closing an object during a call frees it only when that call is over.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{Error, Result};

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

pub(super) fn get<T: Any + Send + Sync>(number: u64) -> Result<Arc<T>> {
    let object = lock().objects.get(&number).cloned();
    object
        .and_then(|object| object.downcast().ok())
        .ok_or_else(|| Error::input("an argument was closed by another thread"))
}

pub(super) fn release(number: u64) {
    // Freeing may take a while, so it happens after the lock is given back.
    let object = lock().objects.remove(&number);
    drop(object);
}

pub(super) fn len() -> usize {
    lock().objects.len()
}
