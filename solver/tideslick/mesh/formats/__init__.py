"""One module for each mesh file format. Each reader returns a `RawMesh`."""
