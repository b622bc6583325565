"""The readers behind `read_corpus`: from sources to files, to records, to drafts of documents."""
