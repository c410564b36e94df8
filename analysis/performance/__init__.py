"""From a voyage's rows to its speed loss: filter, correct, fit, judge.

Words used in this package:

- point: 100 x ln(speed / the curve's speed at the same power). One point is about 1 % of speed.
- level: the power that the ship needs, divided by the curve's power at the same speed.
- stretch: a voyage, or one part of a long voyage, in which the hull is taken as constant.
- sd, error: one standard deviation. An uncertainty or an interval is a 95 % half-width.
- random error: gets smaller with more data. Systematic error: voyages share it, so it does not.
- by judgement: not from a standard or a paper. Some such constants were chosen while looking at the real
  and simulated ships of docs/validation.md.
"""
