//! The single cases behind a log's variants. Few analyses need them, so a log only knows how to get them.

use std::fmt;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::Log;
use crate::run::{Message, Options, Result};

const NANOS_PER_SECOND: f64 = 1e9;

/// In the order of the file.
#[derive(Clone, Debug, Default)]
pub(crate) struct CaseRecords {
    ids: String,
    id_ends: Vec<usize>,
    /// By case.
    pub variants: Vec<u32>,
    pub events: usize,
    /// By case and then by event, in seconds since a moment of that case, or NaN. It ends with the last that is known.
    seconds: Vec<f64>,
    /// Why the times give no durations, if they do not.
    pub time_fault: Option<Message>,
}

impl CaseRecords {
    /// A case without an id is named by its position, from `#1`.
    pub fn add(&mut self, id: &str, variant: u32, seconds: impl Iterator<Item = f64>) {
        self.variants.push(variant);
        match id {
            "" => self.ids.push_str(&format!("#{}", self.variants.len())),
            _ => self.ids.push_str(id),
        }
        self.id_ends.push(self.ids.len());
        for own in seconds {
            if own.is_finite() {
                self.seconds.resize(self.events, f64::NAN);
                self.seconds.push(own);
            }
            self.events += 1;
        }
    }

    /// With times in nanoseconds, which have more digits than a double.
    pub fn add_instants(
        &mut self,
        id: &str,
        variant: u32,
        instants: impl Iterator<Item = Option<i128>>,
    ) {
        let mut origin = None;
        let since = |own: i128, origin: i128| (own - origin) as f64 / NANOS_PER_SECOND;
        self.add(
            id,
            variant,
            instants.map(|own| own.map_or(f64::NAN, |own| since(own, *origin.get_or_insert(own)))),
        );
    }

    pub fn id(&self, case: usize) -> &str {
        &self.ids[case.checked_sub(1).map_or(0, |before| self.id_ends[before])..self.id_ends[case]]
    }

    pub fn has_times(&self) -> bool {
        !self.seconds.is_empty()
    }

    /// Each case's variant in the `log`, and the times of its events.
    pub fn times<'a>(
        &'a self,
        log: &'a Log,
    ) -> impl Iterator<Item = (usize, impl Iterator<Item = f64> + 'a)> {
        let mut end = 0;
        self.variants.iter().map(move |&variant| {
            let start = end;
            end += log.trace(variant as usize).len();
            (
                variant as usize,
                (start..end).map(|event| self.seconds.get(event).copied().unwrap_or(f64::NAN)),
            )
        })
    }

    pub fn bytes(&self) -> usize {
        self.ids.len() + 12 * self.variants.len() + size_of_val(&self.seconds[..])
    }
}

type Load =
    dyn Fn(&Options<'_>) -> Result<Arc<CaseRecords>> + Send + Sync + UnwindSafe + RefUnwindSafe;

#[derive(Clone)]
pub(crate) struct CaseSource(pub Arc<Load>);

impl fmt::Debug for CaseSource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("CaseSource")
    }
}

impl CaseSource {
    pub fn kept(records: CaseRecords) -> Self {
        let records = Arc::new(records);
        Self(Arc::new(move |_| Ok(Arc::clone(&records))))
    }

    /// The cases of a log whose variants have become `variants`, with only the events that have a new id.
    pub(super) fn derived(from: &Log, ids: Vec<Option<u32>>, variants: Vec<u32>) -> Self {
        let from = from.clone();
        Self(Arc::new(move |options| {
            let (old, mut new) = (from.case_records(options)?, CaseRecords::default());
            for (case, (variant, seconds)) in old.times(&from).enumerate() {
                let events = from.trace(variant).iter().zip(seconds);
                let kept = events.filter(|&(&id, _)| ids[id as usize].is_some());
                new.add(old.id(case), variants[variant], kept.map(|(_, own)| own));
            }
            new.time_fault.clone_from(&old.time_fault);
            Ok(Arc::new(new))
        }))
    }
}
