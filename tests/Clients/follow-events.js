// Follows a market's events as a browser would, and prints each one's id and type.
import { EventSource } from "eventsource";

const source = new EventSource(process.argv[2]);
source.onmessage = event => console.log(event.lastEventId, JSON.parse(event.data).type);
source.onerror = () => console.log(source.readyState === EventSource.CLOSED ? "closed for good" : "reconnecting");
