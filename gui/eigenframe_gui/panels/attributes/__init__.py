"""Each editable quantity, described once for the property panel, the tables and the dialogs."""
