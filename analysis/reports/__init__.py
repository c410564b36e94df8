"""Results in words, tables and files. Every sentence about a result is written here.

Only a finding, a reason or an error is worded elsewhere: in the code that detects it.
"""
