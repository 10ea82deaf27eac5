//! Automorphisms and isomorphisms of graphs.
