// The end of every component's module. component.py is the other side.
// Streamlit imports the module for each run's data, and imports that overlap finish in any order.
// So the data of an earlier run can come last, and must not be drawn over the later.

const lastDrawn = new WeakMap();

// While a link is being followed, a message would name the old page: see shell/manners.js.
function afterLeaving(send) {
  return (name, value) => {
    if (window.forewarnLeaving) window.forewarnLeaving.then(() => send(name, value));
    else send(name, value);
  };
}

export default function (component) {
  const [data, series, number] = component.data;
  const last = lastDrawn.get(component.parentElement);
  if (last?.series === series && last.number > number) return undefined;
  lastDrawn.set(component.parentElement, { series, number });
  const setStateValue = afterLeaving(component.setStateValue);
  const setTriggerValue = afterLeaving(component.setTriggerValue);
  return drawComponent({ ...component, data, setStateValue, setTriggerValue });
}
