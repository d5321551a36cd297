//! What an XES log declares before its traces: global attributes and classifiers.

use crate::formats::logs::classifier::{LIFECYCLE, NAME};
use crate::model::{Names, Stage};

#[derive(Default)]
pub(super) struct LogHeader {
    global_keys: Names,
    defaults: Vec<String>,
    /// Each classifier's name and its keys as written.
    classifiers: Vec<(String, String)>,
    lifecycle: String,
    pub bytes: usize,
}

impl LogHeader {
    pub fn add_global(&mut self, key: &str, default: &str) {
        self.bytes += 128 + 2 * key.len() + default.len();
        let id = self.global_keys.intern(key) as usize;
        self.defaults.resize(self.global_keys.len(), String::new());
        default.clone_into(&mut self.defaults[id]);
        if key == LIFECYCLE && Stage::of(default).is_some() {
            default.clone_into(&mut self.lifecycle);
        }
    }

    pub fn add_classifier(&mut self, name: &str, keys: &str) {
        self.bytes += 128 + name.len() + 32 * keys.len();
        self.classifiers.push((name.to_owned(), keys.to_owned()));
    }

    pub fn default_of(&self, key: &str) -> Option<&str> {
        self.global_keys.find(key).map(|id| self.defaults[id as usize].as_str())
    }

    /// Empty unless it is a start or a complete. Other defaults, such as `__INVALID__`, are placeholders.
    #[inline]
    pub fn default_lifecycle(&self) -> &str {
        &self.lifecycle
    }

    pub fn classifier_names(&self) -> Vec<&str> {
        self.classifiers.iter().map(|(name, _)| name.as_str()).collect()
    }

    /// The keys that the user's choice of classifier stands for.
    pub fn keys(&self, choice: Option<&str>) -> Vec<String> {
        let choice = choice.unwrap_or(NAME);
        let declared = self.classifiers.iter().find(|(name, _)| name == choice && choice != NAME);
        let keys = declared.map(|(_, keys)| self.split(keys)).filter(|keys| !keys.is_empty());
        keys.unwrap_or_else(|| choice.split(',').map(|key| key.trim().to_owned()).collect())
    }

    /// The classifiers worth suggesting besides single keys.
    pub fn combinations(&self) -> Vec<Vec<String>> {
        let declared = self.classifiers.iter().map(|(_, keys)| self.split(keys));
        std::iter::once(vec![NAME.to_owned(), LIFECYCLE.to_owned()]).chain(declared).collect()
    }

    /// Keys are separated by blanks, and quoted if they have any. Old logs leave the quotes out, so
    /// words that together name a global attribute are one key.
    fn split(&self, keys: &str) -> Vec<String> {
        const MOST_WORDS: usize = 8;
        let mut found = Vec::new();
        // XML has no NUL, so it can stand for an escaped quote meanwhile.
        for (index, part) in
            keys.replace("\\'", "\0").split('\'').map(|part| part.replace('\0', "'")).enumerate()
        {
            if index % 2 == 1 {
                found.push(part);
                continue;
            }
            let words: Vec<&str> = part.split_whitespace().collect();
            let mut rest = &words[..];
            while !rest.is_empty() {
                let is_global =
                    |&length: &usize| self.global_keys.find(&rest[..length].join(" ")).is_some();
                let length = (1..=rest.len().min(MOST_WORDS)).rfind(is_global).unwrap_or(1);
                found.push(rest[..length].join(" "));
                rest = &rest[length..];
            }
        }
        found
    }
}
