"""Plain frozen values that every stage shares. They import no other stage."""
