"""Neural models on onnxruntime: the reader, the embedder and the checker. Importing them loads nothing."""
