"""How a plan is built, for the formats that show more of it than its floors."""

from dataclasses import dataclass

from solver_core.model.plan import Plan
from solver_core.solids.assembly import assemble
from solver_core.solids.form import PLAIN, Form
from solver_core.solids.parts import BuiltStorey


@dataclass(frozen=True)
class Outside:
    roof: str = "auto"
    form: Form = PLAIN

    def of(self, plan: Plan) -> list[BuiltStorey]:
        """The solids of a plan that lies near the origin, with its doors shut."""
        return assemble(plan, roof=self.roof, open_doors=False, lights=False, warn=lambda text: None, form=self.form)
