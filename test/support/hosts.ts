import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** No interface has it, so what is sent to it is lost without a word, as on a cut cable. */
const NOWHERE = '02:00:00:00:00:00';

/**
 * Hosts that are network namespaces, each with a cable to each other and to nothing else. They have no names and
 * touch no interface of this computer, and end with the test. Making them takes root.
 */
export async function makeHosts(count) {
  const stops = [];
  onTestFinished(async () => {
    for (const stop of stops.reverse()) await stop();
  });

  function started(child) {
    const closed = once(child, 'close');
    stops.push(() => child.kill('SIGTERM') && closed);
    return child;
  }

  const hosts = [];
  for (let number = 1; number <= count; number++) {
    const holder = started(spawn('unshare', ['--net', 'sh', '-c', 'echo; exec cat']));
    const [first] = await Promise.race([once(holder.stdout, 'data'), once(holder.stderr, 'data')]);
    if (String(first) !== '\n') throw new Error(`No network namespace could be made. ${first}`);
    const inside = ['--target', `${holder.pid}`, '--net'];
    const host = {
      pid: holder.pid,
      address: `192.0.2.${number}`,
      cable: `to${number}`,
      ip: (line) => execFileSync('nsenter', [...inside, 'ip', ...line.split(' ')], { encoding: 'utf8' }),
      spawn: (commandLine, options) => started(spawn('nsenter', [...inside, ...commandLine], options)),
    };
    host.ip('link set lo up');
    for (const other of hosts) {
      host.ip(`link add ${other.cable} type veth peer name ${host.cable} netns ${other.pid}`);
      for (const [near, far] of bothWays([host], [other])) {
        near.ip(`address add ${near.address} peer ${far.address} dev ${far.cable}`);
        near.ip(`link set ${far.cable} up`);
      }
    }
    hosts.push(host);
  }

  /** Cuts these hosts off from the rest, and gives the function that heals that. */
  function partition(...side) {
    const pairs = bothWays(
      side,
      hosts.filter((host) => !side.includes(host)),
    );
    for (const [near, far] of pairs)
      near.ip(`neighbour replace ${far.address} lladdr ${NOWHERE} dev ${far.cable} nud permanent`);
    return () => {
      for (const [near, far] of pairs) near.ip(`neighbour delete ${far.address} dev ${far.cable}`);
    };
  }
  return { hosts, partition };
}

function bothWays(some, others) {
  return some.flatMap((one) =>
    others.flatMap((other) => [
      [one, other],
      [other, one],
    ]),
  );
}
