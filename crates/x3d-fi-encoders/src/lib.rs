//! X3D compressed binary encoding (.x3db): the array encoders, Fast Infoset and XML.
