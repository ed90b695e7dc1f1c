"""The public verbs: a case in, a result out."""
