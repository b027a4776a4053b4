"""What the patient is asked to do, and where its targets go. Nothing here draws."""
