//! A scene as a player sees it, with each `USE` replaced by what it names.

use foldhash::HashSet;

use super::tree::Node;

impl<'a> Node<'a> {
    /// Visits this node and all below it, parents first, with each `USE` replaced by its `DEF`.
    ///
    /// A node that is used inside itself is visited there without its children, so a walk always
    /// ends. It can still be long, as a few dozen nested `USE`s can stand for billions of nodes:
    /// bound the walk of an untrusted file with [`Iterator::take`].
    ///
    /// ```
    /// use x3d_fi_encoders::{Scene, decode};
    ///
    /// let xml = br#"<Scene><Shape DEF="A"><Box/></Shape><Shape USE="A"/></Scene>"#;
    /// let scene = Scene::new(decode(xml)?);
    /// let boxes = scene.root().walk().filter(|visit| visit.node.is("Box"));
    /// assert_eq!(boxes.count(), 2);
    /// # Ok::<(), x3d_fi_encoders::Error>(())
    /// ```
    pub fn walk(self) -> Walk<'a> {
        Walk {
            start: Some(self),
            path: Vec::new(),
            on_path: HashSet::default(),
        }
    }
}

/// One step of a [`Walk`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Visit<'a> {
    /// The node that is shown here.
    pub node: Node<'a>,
    /// The element that the file has here: a `USE` of `node`, or `node` itself.
    pub written: Node<'a>,
    /// How many visited nodes lie around it; 0 where the walk starts.
    pub depth: usize,
}

/// The iterator of [`Node::walk`]. No depth of nesting can exhaust the stack.
#[derive(Clone, Debug)]
pub struct Walk<'a> {
    start: Option<Node<'a>>,
    /// The latest visit and those around it.
    path: Vec<Level<'a>>,
    /// The indexes of the nodes in `path`.
    on_path: HashSet<usize>,
}

#[derive(Clone, Debug)]
struct Level<'a> {
    /// The node's index, unless an outer level has the same node.
    entered: Option<usize>,
    next_child: Option<Node<'a>>,
}

impl<'a> Walk<'a> {
    /// Passes over what lies inside the node that was visited last.
    pub fn skip_children(&mut self) {
        if let Some(level) = self.path.last_mut() {
            level.next_child = None;
        }
    }

    fn next_written(&mut self) -> Option<Node<'a>> {
        loop {
            let level = self.path.last_mut()?;
            if let Some(child) = level.next_child {
                level.next_child = child.next_sibling();
                return Some(child);
            }
            if let Some(index) = self.path.pop()?.entered {
                self.on_path.remove(&index);
            }
        }
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = Visit<'a>;

    fn next(&mut self) -> Option<Self::Item> {
        let written = self.start.take().or_else(|| self.next_written())?;
        let (node, depth) = (written.resolve(), self.path.len());
        let is_new = self.on_path.insert(node.index());
        self.path.push(Level {
            entered: is_new.then_some(node.index()),
            next_child: node.first_child().filter(|_| is_new),
        });
        Some(Visit {
            node,
            written,
            depth,
        })
    }
}
