"use strict";
(() => {
  const data = JSON.parse(document.getElementById("replay-data").textContent);
  const slider = document.getElementById("replay-time");
  const clock = document.getElementById("replay-clock");
  const button = document.getElementById("replay-play");
  const FULL = 65535;
  const SECONDS_TO_PLAY = 45;

  // A vehicle is three 16-bit words: its number, its position, and speed (8 bits), lane (7) and controlled (1).
  const roads = data.roads.map((road, i) => {
    const bytes = Uint8Array.from(atob(road.vehicles), (c) => c.charCodeAt(0));
    const starts = [0];
    road.counts.forEach((count) => starts.push(starts[starts.length - 1] + 3 * count));
    return { ...road, words: new Uint16Array(bytes.buffer), starts, canvas: document.querySelectorAll(".roads canvas")[i] };
  });

  function frame(road, index) {
    const vehicles = new Map();
    for (let at = road.starts[index]; at < road.starts[index + 1]; at += 3) {
      const [number, position, rest] = road.words.subarray(at, at + 3);
      vehicles.set(number, { x: position / FULL, speed: rest >> 8, lane: (rest >> 1) & 127, controlled: rest & 1 });
    }
    return vehicles;
  }

  function vehiclesAt(road, time) {
    const index = road.times.findLastIndex((each) => each <= time);
    if (index < 0) return [];
    const next = frame(road, index + 1);
    const share = (time - road.times[index]) / (road.times[index + 1] - road.times[index]) || 0;
    return [...frame(road, index)].map(([number, now]) => {
      const then = next.get(number) ?? now;
      const way = then.x - now.x + (road.ring && then.x < now.x ? 1 : 0);
      return { ...now, x: now.x + share * way, speed: Math.round(now.speed + share * (then.speed - now.speed)) };
    });
  }

  function place(road, x, lane) {
    const { width, height } = road.canvas;
    if (!road.ring) return [12 + x * (width - 24), height - 14 - 20 * lane];
    const radius = width / 2 - 14 - 20 * lane;
    return [width / 2 + radius * Math.cos(2 * Math.PI * x), height / 2 - radius * Math.sin(2 * Math.PI * x)];
  }

  function draw(road, time) {
    const pen = road.canvas.getContext("2d");
    pen.clearRect(0, 0, road.canvas.width, road.canvas.height);
    road.lanes.forEach(([start, end], lane) => {
      pen.beginPath();
      for (let i = 0; i <= 120; i++) pen.lineTo(...place(road, start + ((end - start) * i) / 120, lane));
      Object.assign(pen, { lineWidth: 18, strokeStyle: "#dcdcdc" });
      pen.stroke();
    });
    const size = Math.min(7, Math.max(2, 8000 / road.length));
    Object.assign(pen, { lineWidth: Math.min(2.5, size / 2), strokeStyle: "#000" });
    for (const vehicle of vehiclesAt(road, time)) {
      pen.beginPath();
      pen.arc(...place(road, vehicle.x, vehicle.lane), vehicle.controlled ? size + 1 : size, 0, 2 * Math.PI);
      pen.fillStyle = data.colours[vehicle.speed];
      pen.fill();
      if (vehicle.controlled) pen.stroke();
    }
  }

  function show() {
    clock.textContent = `${Number(slider.value).toFixed(0)} s`;
    roads.forEach((road) => draw(road, Number(slider.value)));
  }

  let request = null;
  function play(previous, time) {
    request = requestAnimationFrame((now) => {
      time += (Math.max(0, now - previous) / 1000) * (slider.max / SECONDS_TO_PLAY);
      slider.value = time;
      show();
      if (time < Number(slider.max)) play(now, time);
      else pause();
    });
  }

  function pause() {
    cancelAnimationFrame(request);
    request = null;
    button.textContent = "Play";
  }

  button.addEventListener("click", () => {
    if (request !== null) return pause();
    button.textContent = "Pause";
    play(performance.now(), Number(slider.value) < Number(slider.max) ? Number(slider.value) : 0);
  });
  slider.addEventListener("input", () => {
    pause();
    show();
  });
  show();
})();
