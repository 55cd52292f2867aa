// Scenes for x3dom come from HTML, where letter case means nothing. X_ITE takes only the standard's.

const STATEMENTS = ["X3D", "head", "component", "unit", "Scene", "ROUTE", "ProtoDeclare", "ProtoInterface", "ProtoBody"]
  .concat(["field", "fieldValue", "IS", "connect"]);
const ATTRIBUTES = ["DEF", "USE", "containerField", "accessType", "nodeField", "protoField"]
  .concat(["fromNode", "fromField", "toNode", "toField"]);

function among(names: string[], name: string): string | undefined {
  return names.find((proper) => proper.toLowerCase() === name.toLowerCase());
}

/** Puts a new element of that name in the place of `node`. */
export function rename(node: Element, name: string): Element {
  const renamed = node.ownerDocument.createElementNS(null, name);
  for (const attribute of [...node.attributes]) renamed.setAttributeNode(node.removeAttributeNode(attribute));
  while (node.firstChild) renamed.append(node.firstChild);
  node.replaceWith(renamed);
  return renamed;
}

/** X_ITE must have loaded its components, as it knows only their names. */
export function inProperCase(scene: Document): Document {
  const prototypes = new Set([...scene.querySelectorAll("ProtoDeclare")].map((it) => it.getAttribute("name")));
  for (const old of [...scene.querySelectorAll("*")]) {
    if (prototypes.has(old.nodeName)) continue;
    const name = among(STATEMENTS, old.localName) ?? X3D.HTMLSupport.getNodeTypeName(old.localName.toUpperCase());
    // This also takes it out of XHTML's namespace.
    const node = name && (name !== old.nodeName || old.namespaceURI) ? rename(old, name) : old;
    for (const { name: field, value } of [...node.attributes]) {
      const proper = among(ATTRIBUTES, field) ?? X3D.HTMLSupport.getFieldName(field) ?? X3D.HTMLSupport.getFieldName(field.toLowerCase());
      if (!proper || node.hasAttribute(proper)) continue;
      node.removeAttribute(field);
      node.setAttribute(proper, value);
    }
  }
  return scene;
}
