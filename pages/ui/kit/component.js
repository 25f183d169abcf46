// The end of every component's module. component.py is the other side.
// Streamlit imports the module for each run's data, and imports that overlap finish in any order.
// So the data of an earlier run can come last, and must not be drawn over the later.

const lastDrawn = new WeakMap();

export default function (component) {
  const [data, series, number] = component.data;
  const last = lastDrawn.get(component.parentElement);
  if (last?.series === series && last.number > number) return undefined;
  lastDrawn.set(component.parentElement, { series, number });
  return drawComponent({ ...component, data });
}
