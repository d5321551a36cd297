//! An operation: a code, and a plain function from its request to its reply.

use crate::formats::ReadOptions;
#[cfg(test)]
use crate::run::wire::Shape;
use crate::run::wire::{FromJava, Shaped, ToJava, Writer};
use crate::run::{Options, Result};

pub(super) trait Callback {
    /// Sends a question to `Call.answer`. Java keeps any exception of the user's code and throws it
    /// after the call, so here that is only a request to stop.
    fn exchange(&self, question: &[u8]) -> Result<Vec<u8>>;
}

/// What every operation gets beside its request.
pub(super) struct Call<'a> {
    pub java: &'a dyn Callback,
    pub options: Options<'a>,
    pub format: &'a ReadOptions,
}

type Serve = dyn Fn(&[u8], &Call<'_>, &mut Writer) -> Result<()> + Send + Sync;

pub(super) struct Operation {
    pub signature: Signature,
    pub serve: Box<Serve>,
}

#[derive(Clone)]
pub(super) struct Signature {
    pub code: u32,
    /// Of its method in Java.
    #[cfg(test)]
    pub name: &'static str,
    #[cfg(test)]
    pub request: Shape,
    #[cfg(test)]
    pub reply: Shape,
}

impl Signature {
    #[cfg_attr(not(test), allow(unused_variables, clippy::extra_unused_type_parameters))]
    pub fn new<Request: Shaped, Reply: Shaped>(code: u32, name: &'static str) -> Self {
        Self {
            code,
            #[cfg(test)]
            name,
            #[cfg(test)]
            request: Request::shape(),
            #[cfg(test)]
            reply: Reply::shape(),
        }
    }
}

impl Operation {
    /// The function runs only once its request has been read to the end.
    pub fn new<Request: FromJava + Shaped + 'static, Reply: ToJava + Shaped + 'static>(
        code: u32,
        name: &'static str,
        function: fn(Request, &Call<'_>) -> Result<Reply>,
    ) -> Self {
        let serve = move |request: &[u8], call: &Call<'_>, out: &mut Writer| {
            function(Request::read_to_end(request)?, call).map(|reply| reply.write(out))
        };
        Self { signature: Signature::new::<Request, Reply>(code, name), serve: Box::new(serve) }
    }
}
