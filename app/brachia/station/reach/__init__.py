"""What is asked about a workspace, the answer, and its pictures and files. None of it needs Qt."""
