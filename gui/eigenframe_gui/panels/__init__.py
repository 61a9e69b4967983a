"""Seeing and editing the model as numbers and words.

attributes      each editable quantity, described once: its words, its values, how to get it and put it
form            a column of fields for some attributes of one or many rows
properties      the panel for the selection
tables          the model as editable tables, with copy and paste
cases, analyses, generators     dialogs
check           the model check
"""
