// The engine's remedies name flags of "tarry plan". On the page, each flag is an input with a label.

const otherLabels = [["column", "Columns"], ["status", "Statuses"], ["zones", "Add zones"], ["offers", "Add offers"]];

export function inPageWords(text, catalog) {
  const fields = [...catalog.logSettings, ...catalog.planSettings.flatMap(field => [field, ...field.fields])];
  const labels = new Map([...fields.map(field => [field.name.toLowerCase(), field.label]), ...otherLabels]);
  const flag = /(, as in| with| give|Give) --([a-z-]+)(?: (?:[A-Z]{2,}\S*[A-Za-z]|\w+=\w+))?|--([a-z-]+)/g;

  // A command to try is of no use on the page, but the input for its last flag is.
  const [, advice, lastFlag] = /^(.*?) Try: tarry inspect .* --([a-z-]+) .*$/s.exec(text) ?? [null, text];
  const last = labels.get(lastFlag?.replaceAll("-", ""));
  const worded = advice.replace(flag, (whole, lead, name, bare) => {
    const label = labels.get((name ?? bare).replaceAll("-", ""));
    const words = { undefined: "", " give": " set ", Give: "Set " }[lead] ?? " under ";
    return label ? `${words}“${label}”` : whole;
  });
  return last && !worded.includes(`“${last}”`) ? `${worded} Set it under “${last}”.` : worded;
}
