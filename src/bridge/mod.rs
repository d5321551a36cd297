//! The exports of the shared library. They translate and guard, and hold no logic of their own.

mod c;
mod jni;

use std::any::Any;
use std::sync::Once;

/// A panic becomes an exception or an error code, so the library must not print it as well.
fn silence_panics() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| std::panic::set_hook(Box::new(|_| {})));
}

fn panic_message(payload: &(dyn Any + Send)) -> String {
    let text = payload
        .downcast_ref::<&str>()
        .copied()
        .or_else(|| payload.downcast_ref::<String>().map(String::as_str));
    format!("internal error in slpn-native, please report it: {}", text.unwrap_or("unknown panic"))
}
