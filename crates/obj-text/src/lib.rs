//! Query and edit JSON text without building a tree or disturbing a byte.
