// Takes out of a scene all that would run code or name a URL.
//
// The frame's security policy stops scripts and other hosts too, but not a request to the page's own host.

/** Nodes that run code, load a scene, or use the network or a device. */
const ACTIVE = new Set(
  [
    "Script",
    "ComposedShader",
    "PackagedShader",
    "ProgramShader",
    "ShaderPart",
    "ShaderProgram",
    "Inline",
    "InlineGeometry",
    "ExternProtoDeclare",
    "IMPORT",
    "FontLibrary",
    "AudioClip",
    "BufferAudioSource",
    "MovieTexture",
    "MicrophoneSource",
    "DISEntityManager",
    "ReceiverPdu",
    "SignalPdu",
    "TransmitterPdu",
  ].map((name) => name.toLowerCase()),
);

/** Fields whose strings X_ITE may fetch, also as the events `set_url` and `url_changed`. It tries a font's family. */
const LINKING_FIELD = /url|family/i;
/** The attributes by which a route or a prototype hands a field its value. */
const WIRING = new Set(["tofield", "nodefield"]);

const EMBEDDED_IMAGES = /^(\s*"data:image\/(png|jpeg|gif|webp);base64,[\w+/=\s]*"[\s,]*)+$/;
const OWN_FONT = /\b(SERIF|SANS|TYPEWRITER)\b/;

/** Returns how many nodes and fields were taken out. */
export function sanitize(scene: Document): number {
  let omitted = 0;
  for (const node of [...scene.querySelectorAll("*")]) {
    if (isActive(node)) {
      node.remove();
      omitted++;
      continue;
    }
    for (const field of [...node.attributes].filter(({ name }) => LINKING_FIELD.test(name))) {
      const isFont = field.name === "family";
      if (isFont) field.value = `"${OWN_FONT.exec(field.value)?.[0] ?? "SERIF"}"`;
      if (isFont || (node.localName === "ImageTexture" && EMBEDDED_IMAGES.test(field.value))) continue;
      node.removeAttributeNode(field);
      omitted += Number(field.value.trim() !== "");
    }
  }
  return omitted;
}

function isActive(node: Element): boolean {
  const name = node.localName.toLowerCase();
  // X_ITE also takes a `fieldValue` for a field of a built-in node.
  const namesField = (attribute: string) => WIRING.has(attribute) || (name === "fieldvalue" && attribute === "name");
  const wiresLink = (field: Attr) => namesField(field.name.toLowerCase()) && LINKING_FIELD.test(field.value);
  return ACTIVE.has(name) || [...node.attributes].some(wiresLink);
}
