"""Binary files that hold tables or arrays: archives, workbooks, Parquet, NumPy and MATLAB."""
