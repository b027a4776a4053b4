"""Who is in the chair and on which bench; running a plan, a study, an import or the demo."""
