//! What a net keeps of the BPMN file that it was read from, so that its weights can be written back.

#[derive(Debug)]
pub(crate) struct BpmnOrigin {
    pub file: Vec<u8>,
    pub branches: Vec<BpmnBranch>,
    /// By transition, the numbers of the flows and the splits that a firing passes.
    pub passes: Vec<Vec<usize>>,
}

/// A sequence flow that has a probability.
#[derive(Debug)]
pub(crate) struct BpmnBranch {
    pub id: String,
    /// Its own number, and that of the split which it leaves.
    pub flow: usize,
    pub split: usize,
}
