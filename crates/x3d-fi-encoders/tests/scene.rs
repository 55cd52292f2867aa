//! A scene as a tree: found, walked and built.

#![cfg(feature = "document")]

mod common;

use common::{DIALECTS, binary, read, sample, text};
use x3d_fi_encoders::{Array, Node, NodeBuilder, Scene, Value};

fn scene(xml: &str) -> Scene {
    Scene::new(read(xml))
}

/// Each visit as its depth and its node's name.
fn outline(start: Node<'_>) -> String {
    let visits = start
        .walk()
        .map(|visit| format!("{}{}", visit.depth, visit.node.name()));
    visits.collect::<Vec<_>>().join(" ")
}

#[test]
fn nodes_know_their_parent_their_children_and_their_text() {
    let scene = scene("<X3D><a>x<b>y<c/></b><![CDATA[<z]]><b/></a><!----><d/></X3D>");
    let names = |node: Node<'_>| node.children().map(Node::name).collect::<String>();
    let a = scene.find_all("a").next().unwrap();
    assert_eq!([names(scene.root()), names(a)], ["ad", "bb"]);
    assert_eq!(a.text(), "x<z");
    assert_eq!(
        (a.parent(), scene.root().parent()),
        (Some(scene.root()), None)
    );
    assert_eq!((a.find_all("B").count(), a.find_all("d").count()), (2, 0));
    assert_eq!((scene.node(a.index()), scene.node(6)), (Some(a), None));
}

#[test]
fn a_def_is_found_by_its_exact_name_and_the_first_counts() {
    let scene = scene("<X3D><a DEF='A'><b def='B'/></a><c DEF='A'/><d DEF=''/></X3D>");
    let found = ["A", "B", "a", ""].map(|name| scene.find_def(name).map(Node::name));
    assert_eq!(found, [Some("a"), Some("b"), None, None]);
}

#[test]
fn fields_come_in_their_own_type_from_every_dialect() {
    for dialect in DIALECTS {
        let scene = Scene::new(read(binary(&read(sample("scene.x3d")), dialect)));
        let first = |name| scene.find_all(name).next().unwrap();
        let points = first("Coordinate");
        assert_eq!(points.field_type("point").unwrap().components(), 3);
        assert!(matches!(&*points.array("point").unwrap(), Array::Float(all) if all.len() == 75));
        assert_eq!(
            *first("fieldValue").array("value").unwrap(),
            Array::Double(vec![-24.7275123456, 15.3421987654, 550.5])
        );
        assert_eq!(
            *first("TimeSensor").array("loop").unwrap(),
            Array::Boolean(vec![true])
        );
        assert_eq!(first("Script").array("url"), None);
    }
    assert_eq!(
        scene("<Coordinate point='1 2'/>").root().array("point"),
        None
    );
}

#[test]
fn a_use_names_the_last_def_before_it_in_its_own_prototype_body() {
    let scene = scene(
        "<Scene><Box USE='A'/><Box DEF='A' id='1'/><Box DEF='A' id='2' USE=''/>
           <ProtoBody><Box USE='A'/><Box DEF='A' id='3'/><Box USE='A'/></ProtoBody>
         <Box USE='A'/><Box USE='A' id='own'/><Box USE='a'/></Scene>",
    );
    let id = |node: Node<'_>| node.get("id").map_or("-".into(), Value::to_string);
    let ids: Vec<_> = scene.find_all("Box").map(id).collect();
    assert_eq!(ids.join(" "), "- 1 2 - 3 3 2 own -");
    assert_eq!(id(scene.find_def("A").unwrap()), "1");
    assert_eq!(scene.find_def("a"), None);
}

#[test]
fn a_walk_shows_each_use_and_can_pass_over_children() {
    let scene =
        scene("<Scene><Shape DEF='A'><Box/></Shape><Group><Shape USE='A'/></Group></Scene>");
    assert_eq!(
        outline(scene.root()),
        "0Scene 1Shape 2Box 1Group 2Shape 3Box"
    );
    let mut walk = scene.root().walk();
    walk.nth(1);
    walk.skip_children();
    let used = walk.nth(1).unwrap();
    assert_eq!((used.node.index(), used.written.index()), (1, 4));
    assert_eq!(outline(used.written), "0Shape 1Box");
}

#[test]
fn a_walk_ends_on_cycles() {
    let scene = scene(
        "<Scene><a DEF='A'><b DEF='B'><a USE='A'/></b><c DEF='C' USE='C'/></a><b USE='B'/></Scene>",
    );
    assert_eq!(outline(scene.root()), "0Scene 1a 2b 3a 2c 1b 2a 3b 3c");
}

#[test]
fn deep_trees_are_built_cloned_walked_and_dropped_off_the_stack() {
    const DEPTH: usize = 200_000;
    let wrap = |inner, _| NodeBuilder::new("Group").with_text(" ").with_child(inner);
    let deep = (0..DEPTH).fold(NodeBuilder::new("Shape"), wrap);
    let scene = Scene::new(deep.clone().build().unwrap());
    drop(deep);
    assert_eq!(scene.root().walk().last().unwrap().depth, DEPTH);
}

#[test]
fn a_built_scene_is_the_one_that_its_xml_gives() {
    let points = vec![[0.0, 0.1, 0.0], [1.0, 2.0, 3.0]];
    let shape = NodeBuilder::new("LineSet")
        .with_field("vertexCount", 7)
        .with_field("vertexCount", vec![2])
        .with_child(NodeBuilder::new("Coordinate").with_field("point", points));
    let built = NodeBuilder::new("Transform")
        .with_field("translation", [0, 0, 1])
        .with_field("scale", "2, 2, 2")
        .with_field("visible", true)
        .with_text("a")
        .with_text("b")
        .with_children([
            shape,
            NodeBuilder::new("Text").with_field("string", ["x", "y"]),
        ])
        .build()
        .unwrap();
    let expected = concat!(
        r#"<Transform translation="0 0 1" scale="2 2 2" visible="true">ab<LineSet vertexCount="2">"#,
        r#"<Coordinate point="0 0.1 0 1 2 3"/></LineSet><Text string='"x" "y"'/></Transform>"#
    );
    assert_eq!(text(&built), expected);
    assert!(built.elements().eq(read(expected).elements()));
}

#[test]
fn a_bad_name_fails_the_build() {
    let child = NodeBuilder::new("Box").with_field("a b", 1);
    let error = NodeBuilder::new("Shape")
        .with_child(child)
        .build()
        .unwrap_err();
    assert_eq!(error.to_string(), "`a b` is not a valid name");
}
