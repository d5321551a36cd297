//! The lifecycle transition of each event, which a log keeps until it is known what a net's labels stand for.

use super::Interner;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    Start,
    Complete,
}

impl Stage {
    #[inline]
    pub fn of(lifecycle: &str) -> Option<Self> {
        let is = |names: &[&str]| names.iter().any(|name| lifecycle.eq_ignore_ascii_case(name));
        match is(&["complete", "completed", "end", "ended", "finish", "finished"]) {
            true => Some(Self::Complete),
            false => is(&["start", "started", "begin"]).then_some(Self::Start),
        }
    }
}

/// An **event class** is an activity with a lifecycle transition, which is empty if the event has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct EventClasses {
    activities: Vec<u32>,
    /// By class, its activity's four bytes and then its lifecycle.
    keys: Interner<u8>,
    key: Vec<u8>,
}

impl EventClasses {
    /// Classes are numbered in order of first appearance, so while each activity has one, they have its number.
    #[inline]
    pub fn intern(&mut self, activity: u32, lifecycle: &str) -> u32 {
        let is_own = self.activities.get(activity as usize) == Some(&activity);
        // Comparing two empty texts takes the C library a hundred times as long as any other, on some processors.
        let is_same = |own: &[u8]| {
            own.len() == lifecycle.len() && (own.is_empty() || own == lifecycle.as_bytes())
        };
        if is_own && is_same(self.lifecycle_bytes(activity)) {
            return activity;
        }
        self.key.clear();
        self.key.extend(activity.to_le_bytes());
        self.key.extend(lifecycle.as_bytes());
        let class = self.keys.intern(&self.key);
        self.activities.resize(self.keys.len(), activity);
        class
    }

    /// By class.
    pub fn activities(&self) -> &[u32] {
        &self.activities
    }

    pub fn lifecycle(&self, class: u32) -> &str {
        std::str::from_utf8(self.lifecycle_bytes(class)).unwrap_or_default()
    }

    /// An event without a lifecycle is all there is of its activity.
    pub fn is_complete(&self, class: u32) -> bool {
        let lifecycle = self.lifecycle(class).trim();
        lifecycle.is_empty() || Stage::of(lifecycle) == Some(Stage::Complete)
    }

    /// Its lifecycle under one name for all spellings.
    pub fn stage_name(&self, class: u32) -> String {
        match Stage::of(self.lifecycle(class).trim()) {
            _ if self.is_complete(class) => "complete".to_owned(),
            Some(_) => "start".to_owned(),
            None => self.lifecycle(class).trim().to_lowercase(),
        }
    }

    /// The activities that have events of several lifecycles, in order.
    pub fn doubled(&self) -> Vec<u32> {
        let mut first_classes = vec![None; self.activities.len()];
        let mut doubled = Vec::new();
        for (class, &activity) in (0..).zip(&self.activities) {
            let first = *first_classes[activity as usize].get_or_insert(class);
            doubled.extend(
                (first != class && self.stage_name(first) != self.stage_name(class))
                    .then_some(activity),
            );
        }
        doubled.sort_unstable();
        doubled.dedup();
        doubled
    }

    pub fn bytes(&self) -> usize {
        self.keys.bytes() + size_of_val(&self.activities[..])
    }

    #[inline]
    fn lifecycle_bytes(&self, class: u32) -> &[u8] {
        &self.keys.get(class)[size_of::<u32>()..]
    }
}
