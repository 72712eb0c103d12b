#!/usr/bin/python3
"""Stands in for SUMO to inject one fault: it answers the first message with half a reply, and stalls or leaves."""
import os
import socket
import sys
import time

with socket.create_server(("127.0.0.1", int(sys.argv[-1]))) as server:
    client, _ = server.accept()
    client.recv(1000)
    client.sendall(bytes.fromhex(os.environ["REPLY"]))
    time.sleep(float(os.environ["STALL"]))
