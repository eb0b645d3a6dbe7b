//! An arena tree whose nodes inherit live from other nodes.
