//! Makes activities of the attributes of events, and variants of those.

use super::header::LogHeader;
use super::times::{EventTimes, TIME};
use crate::formats::ReadOptions;
use crate::formats::logs::classifier::{EventSample, LIFECYCLE, NAME};
use crate::formats::logs::lifecycle::{Lifecycles, class_of};
use crate::model::LogBuilder;
use crate::run::{Error, Meter, Result, counted, message, option};

/// An attribute that is needed of every event.
#[derive(Default)]
pub(super) struct Key {
    pub name: String,
    value: String,
    is_set: bool,
    /// How many events took the log's default.
    defaulted: u64,
}

impl Key {
    #[inline]
    pub fn set(&mut self, value: &str) {
        value.clone_into(&mut self.value);
        self.is_set = true;
    }

    /// Returns whether the value is UTF-8. A repeated one, as a lifecycle is, needs no check.
    #[inline]
    pub fn set_bytes(&mut self, value: &[u8]) -> bool {
        if value == self.value.as_bytes() {
            self.is_set = true;
            return true;
        }
        std::str::from_utf8(value).map(|value| self.set(value)).is_ok()
    }
}

pub(super) struct Events<'a> {
    pub header: LogHeader,
    /// Those of the classifier, and then the lifecycle and the time. Empty until the first trace.
    pub keys: Vec<Key>,
    pub is_sampled: bool,
    pub sample: EventSample,
    pub log: LogBuilder,
    /// Of the open trace, if cases are kept.
    pub case_id: Option<String>,
    classifier: Option<&'a str>,
    lifecycles: Lifecycles<'a>,
    times: EventTimes<'a>,
    meter: &'a Meter<'a>,
    activity: String,
    trace: Vec<u32>,
}

impl<'a> Events<'a> {
    pub fn new(format: &'a ReadOptions, meter: &'a Meter<'a>) -> Self {
        Self {
            header: LogHeader::default(),
            keys: Vec::new(),
            is_sampled: false,
            sample: EventSample::default(),
            log: LogBuilder::new(),
            case_id: format.keep_cases.then(String::new),
            classifier: format.classifier.as_deref(),
            lifecycles: Lifecycles::new(&format.lifecycle),
            times: EventTimes::new(format),
            meter,
            activity: String::new(),
            trace: Vec::new(),
        }
    }

    pub fn start_trace(&mut self) {
        self.case_id.iter_mut().for_each(String::clear);
        if self.keys.is_empty() {
            let others = [LIFECYCLE, self.times.key.unwrap_or(TIME)].map(String::from);
            let names = self.header.keys(self.classifier).into_iter().chain(others);
            self.keys = names.map(|name| Key { name, ..Key::default() }).collect();
        }
    }

    #[inline]
    pub fn start_event(&mut self) {
        self.is_sampled = self.sample.next_event();
    }

    pub fn end_event(&mut self) -> Result<()> {
        let [keys @ .., lifecycle, time] = &mut self.keys[..] else { return Ok(()) };
        let has_time = std::mem::take(&mut time.is_set);
        let lifecycle = match std::mem::take(&mut lifecycle.is_set) {
            true => &lifecycle.value,
            false => self.header.default_lifecycle(),
        };
        if !self.lifecycles.keeps(lifecycle) {
            keys.iter_mut().for_each(|key| key.is_set = false);
            return Ok(());
        }
        self.activity.clear();
        for (index, key) in keys.iter_mut().enumerate() {
            if index > 0 {
                self.activity.push('+');
            }
            if std::mem::take(&mut key.is_set) {
                self.activity.push_str(&key.value);
            } else {
                let default = self.header.default_of(&key.name);
                self.activity.push_str(
                    default.ok_or_else(|| missing_key(&key.name, &self.sample, &self.header))?,
                );
                key.defaulted += 1;
            }
            self.meter.check_line(self.activity.len())?;
        }
        let class = class_of(&mut self.log, &self.activity, lifecycle);
        self.times.add(has_time.then_some(&mut time.value))?;
        self.trace.push(class);
        self.check_memory()
    }

    pub fn end_trace(&mut self) -> Result<()> {
        self.times.end_trace(&mut self.trace)?;
        let variant = self.log.add_count(&self.trace, 1);
        if let Some((id, moments)) = self.case_id.as_ref().zip(self.times.moments.as_mut()) {
            self.log.records.get_or_insert_default().add_instants(id, variant, moments.drain(..));
        }
        self.trace.clear();
        Ok(())
    }

    pub fn check_memory(&self) -> Result<()> {
        self.meter.check_memory(
            self.log.bytes() + 8 * self.trace.len() + self.times.bytes() + self.header.bytes,
        )
    }

    pub fn finish(mut self) -> Result<LogBuilder> {
        for Key { name, defaulted, .. } in self.keys.iter().filter(|key| key.defaulted > 0) {
            let default = self.header.default_of(name).unwrap_or_default();
            self.log.warnings.push(format!(
                "{} no {name:?}, so the log's global default {default:?} was taken",
                counted(*defaulted, "event has", "events have")
            ));
        }
        self.log.warnings.extend(self.times.warning());
        self.log.records.iter_mut().for_each(|own| own.time_fault = self.times.fault());
        self.lifecycles.finish(&mut self.log)?;
        self.log.other_readings.classifiers =
            self.sample.classifiers(NAME, &self.header.combinations());
        Ok(self.log)
    }
}

#[cold]
fn missing_key(key: &str, sample: &EventSample, header: &LogHeader) -> Error {
    let classifiers = match header.classifier_names() {
        names if names.is_empty() => String::new(),
        names => format!(" or the classifiers {names:?}"),
    };
    Error::input(
        message![format!("this event has no {key:?} and the log has no global default for it")]
            .remedy(message![
                "with ",
                option("classifier"),
                format!(", choose among the keys {:?}{classifiers}", sample.keys())
            ]),
    )
}
