// Prints each file as node-cot understands it, one line of JSON for each. It throws if an event breaks its schema.
import { readFileSync } from 'node:fs';
import { CoTParser } from '@tak-ps/node-cot';

for (const file of process.argv.slice(2)) {
  const event = await CoTParser.from_xml(readFileSync(file, 'utf8'));
  const { id, properties, geometry } = await CoTParser.to_geojson(event);
  const [longitude, latitude] = geometry.coordinates;
  const emergency = event.raw.event.detail.emergency?._attributes;
  console.log(JSON.stringify({ ...properties, id, latitude, longitude, emergency, fresh: !event.is_stale() }));
}
