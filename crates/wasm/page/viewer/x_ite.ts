// What we use of X_ITE. Its own types leave out some of it.

interface Vector {
  x: number;
  y: number;
  z: number;
}

interface Box {
  center: Vector;
  size: Vector;
}

export interface Viewpoint {
  position: object;
  orientation: object;
}

export interface World {
  createNode(type: "FontStyle"): { getValue(): { loadData(): Promise<void> } };
  getNamedNode(name: string): Viewpoint;
}

export interface Player {
  getProfile(name: string): object;
  loadComponents(profile: object): Promise<void>;
  importDocument(scene: Document): Promise<World>;
  replaceWorld(world: World): Promise<void>;
  nextFrame(): Promise<void>;
  getActiveLayer(): { getBBox(empty: Box): Box };
}

declare global {
  const X3D: {
    (): Promise<void>;
    getBrowser(): Player;
    Box3: new () => Box;
    SFVec3f: new (...parts: number[]) => object;
    SFRotation: new (...parts: number[]) => object;
    HTMLSupport: {
      getNodeTypeName(upperCase: string): string | undefined;
      getFieldName(lowerCase: string): string | undefined;
    };
  };
}
