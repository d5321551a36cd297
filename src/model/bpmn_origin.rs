//! What a net keeps of the BPMN file that it was read from, so that its weights can be written back.

#[derive(Debug)]
pub(crate) struct BpmnOrigin {
    pub file: Vec<u8>,
    /// The id of the one that was read.
    pub process: String,
    pub branches: Vec<BpmnBranch>,
    /// The probabilities that the file gives to events, by their ids.
    pub chances: Vec<(String, f64)>,
    /// By transition.
    pub steps: Vec<BpmnStep>,
}

/// A sequence flow that has a probability.
#[derive(Debug)]
pub(crate) struct BpmnBranch {
    pub id: String,
    /// Its own number, unless it is always taken.
    pub flow: Option<usize>,
    /// That of the split which it leaves.
    pub split: usize,
}

#[derive(Debug)]
pub(crate) struct BpmnStep {
    /// Names its weight in the file.
    pub key: String,
    /// The numbers of the flows and the splits that a firing passes.
    pub passes: Vec<usize>,
}
