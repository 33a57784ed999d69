-- A stamped push asks which revisions other authors have made under its source's name.
--
-- From here on, the JSON in contributions.terms and source_memory.entries has members that a program of format 1 would
-- pass over, and conflicts.resolution is the text null for a conflict that has gone without an answer.
CREATE INDEX contributions_by_author ON contributions (project_id, source_id, author, revision);
