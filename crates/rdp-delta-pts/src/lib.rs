//! RDP's delta-encoded points and the Polyline, PolygonSC and PolygonCB orders.
