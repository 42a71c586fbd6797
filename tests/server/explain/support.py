from textwrap import dedent

from owltally.explain.conflicts import explain_conflict
from owltally.explain.plain import plain, plain_details
from owltally.explain.sources import Sources
from owltally.pipeline.run import LEAST_STEPS_FOR_BLAME
from owltally.repair.repairer import Repairer
from owltally_grammars.parser import Parser
from owltally_reasoner.budget import Budget
from owltally_reasoner.diagnosis import Session
from owltally_reasoner.diagnosis.blame.ranking import Blame
from owltally_reasoner.profile import screen

HEADER = "Prefix: : <http://example.org/t#> Ontology: <http://example.org/t>"


def manchester(body):
    """The header takes line 1, so the first line of an indented block is line 2."""
    return HEADER + dedent(body)


class Checked:
    def __init__(self, text, name="t.omn", imports=(), seconds=60):
        self.text, self.name, self.seconds = text, name, seconds
        imported = [(file, Parser().parse(body, name=file)) for file, body in imports]
        known = [entity for _, document in imported for entity in document.declared]
        self.document = Parser().parse(text, name=name, known=known)
        self.sources = Sources([(name, self.document), *imported])
        stated = [s.axiom for source in self.sources.all for s in source.document.statements]
        self.axioms = screen(stated).axioms
        self.session = Session()
        *_, self.diagnosis = self.session.diagnose(self.axioms, Budget(seconds))
        self.conflicts = self.diagnosis.conflicts
        blame = Blame(self.axioms, self.session.modules, self.sources.names.display)
        blame.look_behind(self.diagnosis, Budget(seconds).slice(steps=LEAST_STEPS_FOR_BLAME))
        self.repairer = Repairer(self.sources, self.axioms, self.session, self.diagnosis, blame)

    def explanation(self, index=0):
        return explain_conflict(self.conflicts[index], self.sources)

    def sentence(self, index=0):
        return plain(self.explanation(index).sentence)

    def details(self, index=0):
        return plain_details(self.explanation(index))

    def fixes(self, index=0):
        return list(self.repairer.fixes(self.conflicts[index], Budget(self.seconds)))

    def titles(self, index=0):
        return [fix.title for fix in self.fixes(index)]

    def after(self, title_start, index=0):
        fix = next(fix for fix in self.fixes(index) if fix.title.startswith(title_start))
        return fix.applied_to(self.text)
