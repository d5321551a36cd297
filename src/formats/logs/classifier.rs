//! A sample of a log's first events, from which a better classifier can be suggested.

use crate::model::Names;

pub(super) const NAME: &str = "concept:name";
pub(super) const LIFECYCLE: &str = "lifecycle:transition";
const EVENTS: usize = 500;
const KEYS: usize = 64;
const VALUE_BYTES: usize = 256;

#[derive(Default)]
pub(super) struct EventSample {
    keys: Names,
    /// For each event, its value for each key.
    events: Vec<Vec<Option<String>>>,
}

impl EventSample {
    /// Starts another event, unless the sample is full.
    #[inline]
    pub fn next_event(&mut self) -> bool {
        let has_room = self.events.len() < EVENTS;
        if has_room {
            self.events.push(Vec::new());
        }
        has_room
    }

    pub fn record(&mut self, key: &str, value: &str) {
        let fits = key.len().max(value.len()) <= VALUE_BYTES
            && (self.keys.len() < KEYS || self.keys.find(key).is_some());
        if fits && let Some(event) = self.events.last_mut() {
            let key = self.keys.intern(key) as usize;
            event.resize(self.keys.len(), None);
            event[key] = Some(value.to_owned());
        }
    }

    pub fn keys(&self) -> &[String] {
        self.keys.all()
    }

    /// The activities that each single key would give, each of the `combinations`, and the `name` with a resource.
    pub fn classifiers(&self, name: &str, combinations: &[Vec<String>]) -> Vec<(String, Names)> {
        let singles = self.keys().iter().map(std::slice::from_ref);
        let classify = |keys: &[String]| {
            let ids: Vec<u32> =
                keys.iter().map(|key| self.keys.find(key)).collect::<Option<_>>()?;
            let mut activities = Names::default();
            for event in &self.events {
                let values: Option<Vec<&str>> =
                    ids.iter().map(|&id| event.get(id as usize)?.as_deref()).collect();
                values.map(|values| activities.intern(&values.join("+")));
            }
            Some((keys.join(","), activities))
        };
        let combinations = combinations.iter().take(KEYS).filter(|keys| keys.len() <= KEYS);
        let is_resource = |key: &&String| key.to_lowercase().contains("resource");
        let resources = self.keys().iter().filter(is_resource);
        let with_resource: Vec<[String; 2]> =
            resources.map(|key| [name.to_owned(), key.clone()]).collect();
        let several =
            combinations.map(Vec::as_slice).chain(with_resource.iter().map(|keys| &keys[..]));
        singles.chain(several).filter_map(classify).collect()
    }
}
