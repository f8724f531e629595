// The numbers by which a map is drawn; lengths are in pixels. gme_core/viewer/drawing_rules.py reads them for
// matplotlib, so each stays a plain number on a line of its own.

export const MAX_DIAMETER = 30;
export const LEAST_SIZE = 0.62; // of a dot, times the usual
export const MOST_SIZE = 2.6;
export const MAX_MARKS = 50_000; // more become one image inside a vector file

export const MAX_LINES = 9000;
export const MAX_ARROWS = 1000;
export const ARROW_LENGTH = 7;
export const ARROW_SPREAD = 2.5;
export const LONG_EDGE_OPACITY = 0.55; // times the others', where there are too many for arrows
export const LEAST_BREADTH = 0.5; // of an edge, times the usual
export const MOST_BREADTH = 5;

export const MAX_UNCROWDED = 400; // nodes in view
export const MAX_NUMBERED = 60; // nodes in view, for names that are mere numbers
export const MAX_HUBS = 24;
export const NODES_A_HUB = 4;
export const MAX_HUBS_IN_CROWD = 8;
export const NODE_LETTERS = 26;
export const GROUP_LETTERS = 44;
export const PIXELS_A_GROUP = 20; // of the map's shorter side
export const MINOR_GROUP = 0.15; // of the largest one's size
export const SMALL_GROUP = 26; // the radius of its thickest half
export const CLEARANCE = 3; // between a name and the dots that it is not of
export const PEER = 0.8; // a hub's name may cover only dots under this share of its own radius
export const NAME_SPACE = 8; // between names side by side, lest they read as one
export const LEADER_STEP = 14;
export const LEADER_STEPS = 5;
export const CROSSING = 300; // the cost of a leader across another, where a pixel of its length costs 1
