//! An XML document in memory, as a flat list so that no depth needs recursion.

use quick_xml::events::BytesStart;

use super::xml;
use super::xml::Visitor;
use crate::formats::input::Text;
use crate::run::{Error, Meter, Result};

/// These only say how things look, and take the most room.
const SKIPPED: [&str; 2] = ["graphics", "BPMNDiagram"];

struct XmlNode {
    name: String,
    attributes: Vec<(String, String)>,
    text: String,
    children: Vec<usize>,
    line: u64,
}

pub(crate) struct Tree<'a> {
    nodes: Vec<XmlNode>,
    open: Vec<usize>,
    bytes: usize,
    meter: &'a Meter<'a>,
}

impl<'a> Tree<'a> {
    pub fn read(text: &mut Text<'a>) -> Result<Self> {
        let mut tree = Self { nodes: Vec::new(), open: Vec::new(), bytes: 0, meter: text.meter };
        xml::visit(text, &mut tree)?;
        Ok(tree)
    }

    pub fn root(&self) -> Element<'_> {
        Element { nodes: &self.nodes, node: &self.nodes[0] }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// The net that is made of the tree takes about as much again.
    fn grow(&mut self, bytes: usize) -> Result<()> {
        self.bytes += 2 * bytes;
        self.meter.check_memory(self.bytes)
    }
}

impl Visitor for Tree<'_> {
    const READS_TEXT: bool = true;

    fn open(&mut self, element: &BytesStart<'_>, depth: usize, text: &mut Text<'_>) -> Result<()> {
        let name = element.local_name().into_inner();
        if depth > self.open.len() || (depth > 0 && SKIPPED.contains(&name)) {
            return Ok(());
        }
        let mut attributes = Vec::new();
        for attribute in xml::attributes(element) {
            let attribute = attribute?;
            attributes.push((
                attribute.key.local_name().into_inner().to_owned(),
                xml::value(&attribute)?.into_owned(),
            ));
            self.grow(100)?;
        }
        let index = self.nodes.len();
        if let Some(&parent) = self.open.last() {
            self.nodes[parent].children.push(index);
        }
        self.open.push(index);
        self.nodes.push(XmlNode {
            name: name.to_owned(),
            attributes,
            text: String::new(),
            children: Vec::new(),
            line: text.line(),
        });
        self.grow(size_of::<XmlNode>() + element.len())
    }

    fn close(&mut self, depth: usize) -> Result<()> {
        self.open.truncate(depth);
        Ok(())
    }

    fn text(&mut self, text: &str) -> Result<()> {
        let innermost = self.open.last().map(|&index| &mut self.nodes[index]);
        let Some(node) = innermost.filter(|node| node.children.is_empty()) else { return Ok(()) };
        node.text.push_str(text);
        self.meter.check_line(node.text.len())?;
        self.grow(text.len())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Element<'a> {
    nodes: &'a [XmlNode],
    node: &'a XmlNode,
}

impl<'a> Element<'a> {
    /// Tools differ in letter case, as in `initialMarking` and `initialmarking`.
    pub fn is(self, name: &str) -> bool {
        self.node.name.eq_ignore_ascii_case(name)
    }

    pub fn name(self) -> &'a str {
        &self.node.name
    }

    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.node.attributes.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    /// Itself and all below it, in the order of the document.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|own| pending.extend(own.children().rev()))
        })
    }

    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> {
        self.node.children.iter().map(move |&index| Self { node: &self.nodes[index], ..self })
    }

    pub fn all(self, name: &'static str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.is(name))
    }

    pub fn child(self, name: &'static str) -> Option<Self> {
        self.all(name).next()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// The content of a PNML label: in `<text>`, in PIPE's `<value>` or `value=`, or bare.
    /// Blanks at its ends count unless they are indentation.
    pub fn content(self) -> &'a str {
        let holder = self.child("text").or_else(|| self.child("value"));
        let text = holder.map_or_else(
            || self.attribute("value").unwrap_or(&self.node.text),
            |holder| &holder.node.text,
        );
        let is_indented = text.trim_start_matches([' ', '\t']).starts_with('\n')
            || text.trim_end_matches([' ', '\t']).ends_with('\n');
        if is_indented { text.trim() } else { text }
    }

    /// The content of a child, if it has any.
    pub fn label(self, name: &'static str) -> Option<&'a str> {
        self.child(name).map(Self::content).filter(|content| !content.trim().is_empty())
    }

    pub fn error(self, message: impl Into<String>) -> Error {
        self.locate(Error::input(message.into()))
    }

    pub fn locate(self, error: Error) -> Error {
        error.on_line(self.node.line)
    }
}
