--
-- PostgreSQL database dump
--

SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;

CREATE TABLE public.old_orders (
    id bigint NOT NULL,
    placed timestamp,
    customer integer,
    region text,
    product integer,
    quantity integer,
    price numeric(8,2),
    status text,
    note text
);

CREATE TABLE public.regions (
    id integer NOT NULL,
    name text
);

CREATE TABLE public.orders (
    id bigint NOT NULL,
    placed timestamp,
    customer integer,
    region text,
    product integer,
    quantity integer,
    price numeric(8,2),
    status text,
    note text
);

COPY public.old_orders (id, placed, customer, region, product, quantity, price, status, note) FROM stdin;
1	2020-01-01 00:00:04	146	coast	39	3	30.40	delivered	before please at gate leave
2	2020-01-01 00:00:13	41	coast	19	1	66.60	delivered	\N
3	2020-01-01 00:00:13	427	west	73	2	22.86	shipped	wrap at
4	2020-01-01 00:00:31	81	east	23	1	23.36	shipped	\N
5	2020-01-01 00:00:45	38	east	46	1	44.73	delivered	\N
6	2020-01-01 00:01:30	46	east	22	1	34.17	delivered	\N
7	2020-01-01 00:02:42	159	south	24	2	12.55	delivered	\N
8	2020-01-01 00:02:46	385	coast	145	3	54.54	delivered	\N
9	2020-01-01 00:03:00	112	islands	15	1	19.84	delivered	\N
10	2020-01-01 00:03:20	214	east	15	1	19.84	delivered	\N
11	2020-01-01 00:03:24	226	coast	2	2	70.37	delivered	\N
12	2020-01-01 00:03:27	61	north	15	1	19.84	returned	\N
13	2020-01-01 00:03:46	445	west	35	1	73.64	delivered	\N
14	2020-01-01 00:04:40	167	north	55	1	37.44	delivered	\N
15	2020-01-01 00:05:38	108	east	55	3	37.44	paid	\N
16	2020-01-01 00:06:14	94	coast	167	1	86.72	delivered	\N
17	2020-01-01 00:06:14	190	coast	39	3	30.40	delivered	\N
18	2020-01-01 00:06:14	784	north	7	5	16.32	delivered	\N
19	2020-01-01 00:07:03	232	east	47	1	33.92	shipped	gift door
20	2020-01-01 00:07:05	84	coast	24	1	12.55	delivered	at call fragile leave twice
21	2020-01-01 00:07:13	2	east	66	1	8.53	shipped	\N
22	2020-01-01 00:07:15	459	south	34	1	84.45	returned	\N
23	2020-01-01 00:07:41	339	west	39	2	30.40	shipped	noon wrap side
24	2020-01-01 00:08:02	28	east	53	3	59.06	paid	the gate before twice gate
25	2020-01-01 00:08:05	7	islands	138	2	40.21	delivered	\N
26	2020-01-01 00:08:20	431	north	93	5	76.66	delivered	\N
27	2020-01-01 00:08:44	178	east	56	2	26.63	delivered	\N
28	2020-01-01 00:08:45	357	west	92	1	87.47	delivered	\N
29	2020-01-01 00:10:04	49	coast	57	1	15.82	delivered	\N
30	2020-01-01 00:10:28	184	north	72	1	33.67	paid	\N
31	2020-01-01 00:10:45	207	west	88	1	40.71	delivered	\N
32	2020-01-01 00:10:56	15	islands	107	2	15.32	delivered	wrap please
33	2020-01-01 00:11:13	474	islands	1	2	81.18	delivered	\N
34	2020-01-01 00:11:44	30	west	4	1	48.75	delivered	\N
35	2020-01-01 00:11:46	341	islands	121	2	43.98	delivered	\N
36	2020-01-01 00:11:58	102	coast	9	2	84.70	delivered	before twice ring wrap
37	2020-01-01 00:12:07	660	north	46	1	44.73	shipped	\N
38	2020-01-01 00:13:02	153	west	74	2	12.05	shipped	\N
39	2020-01-01 00:13:03	646	east	7	3	16.32	delivered	at thanks before please
40	2020-01-01 00:13:28	441	south	3	1	59.56	delivered	\N
41	2020-01-01 00:13:33	154	west	4	2	48.75	delivered	\N
42	2020-01-01 00:13:40	425	east	12	1	52.27	delivered	\N
43	2020-01-01 00:13:42	53	south	72	3	33.67	delivered	door door fragile before at
44	2020-01-01 00:13:45	81	east	5	1	37.94	delivered	\N
45	2020-01-01 00:14:44	58	coast	1	4	81.18	delivered	\N
46	2020-01-01 00:14:48	183	islands	38	1	41.21	shipped	\N
47	2020-01-01 00:15:00	128	coast	14	3	30.65	delivered	\N
48	2020-01-01 00:16:09	391	west	9	1	84.70	delivered	\N
49	2020-01-01 00:16:09	183	islands	1	4	81.18	shipped	\N
50	2020-01-01 00:16:33	153	west	56	3	26.63	shipped	\N
51	2020-01-01 00:16:33	300	south	179	1	47.00	delivered	\N
52	2020-01-01 00:16:58	440	north	68	4	76.91	shipped	\N
53	2020-01-01 00:17:07	384	coast	71	1	44.48	shipped	call the
54	2020-01-01 00:17:19	183	islands	108	2	4.51	delivered	\N
55	2020-01-01 00:17:26	37	east	8	3	5.51	delivered	\N
56	2020-01-01 00:17:47	84	coast	44	1	66.35	delivered	\N
57	2020-01-01 00:17:51	387	north	16	1	9.03	delivered	\N
58	2020-01-01 00:18:10	62	south	46	1	44.73	paid	\N
59	2020-01-01 00:18:59	40	coast	54	3	48.25	delivered	\N
60	2020-01-01 00:20:18	51	islands	163	4	39.96	shipped	\N
61	2020-01-01 00:20:55	134	east	123	5	22.36	shipped	\N
62	2020-01-01 00:20:55	64	east	35	1	73.64	shipped	\N
63	2020-01-01 00:21:12	426	east	57	1	15.82	delivered	\N
64	2020-01-01 00:21:32	198	west	16	1	9.03	returned	\N
65	2020-01-01 00:22:14	42	islands	138	1	40.21	returned	\N
66	2020-01-01 00:22:23	134	east	2	1	70.37	shipped	\N
67	2020-01-01 00:22:30	28	east	5	3	37.94	delivered	\N
68	2020-01-01 00:22:37	145	west	57	1	15.82	delivered	\N
69	2020-01-01 00:23:40	194	north	81	3	26.38	paid	\N
70	2020-01-01 00:23:53	6	islands	30	1	37.69	shipped	\N
71	2020-01-01 00:24:05	82	east	61	1	62.58	delivered	\N
72	2020-01-01 00:24:06	181	coast	43	2	77.16	returned	\N
73	2020-01-01 00:24:40	318	south	33	1	5.26	returned	\N
74	2020-01-01 00:24:41	283	south	94	1	65.85	shipped	\N
75	2020-01-01 00:24:49	193	north	20	3	55.79	shipped	\N
76	2020-01-01 00:25:28	85	coast	79	2	48.00	delivered	\N
77	2020-01-01 00:25:42	57	west	26	1	80.93	delivered	\N
78	2020-01-01 00:25:46	37	east	1	1	81.18	delivered	\N
79	2020-01-01 00:25:58	156	islands	44	1	66.35	delivered	fragile call
80	2020-01-01 00:25:58	79	north	62	1	51.77	shipped	\N
81	2020-01-01 00:25:58	289	islands	77	3	69.62	delivered	\N
82	2020-01-01 00:26:14	10	south	47	1	33.92	shipped	\N
83	2020-01-01 00:26:14	497	west	13	1	41.46	shipped	\N
84	2020-01-01 00:26:25	462	west	4	1	48.75	delivered	\N
85	2020-01-01 00:26:28	3	west	119	1	65.60	delivered	gift call door twice twice gate
86	2020-01-01 00:26:30	78	north	93	1	76.66	shipped	\N
87	2020-01-01 00:26:55	817	coast	12	1	52.27	delivered	gate call ring at
88	2020-01-01 00:26:57	130	islands	7	1	16.32	delivered	\N
89	2020-01-01 00:27:00	706	south	72	2	33.67	delivered	\N
90	2020-01-01 00:27:51	390	east	118	3	76.41	returned	\N
91	2020-01-01 00:28:00	338	east	2	1	70.37	delivered	\N
92	2020-01-01 00:29:04	67	coast	58	4	5.01	paid	\N
93	2020-01-01 00:29:16	167	north	58	1	5.01	delivered	\N
94	2020-01-01 00:29:17	92	west	46	1	44.73	shipped	\N
95	2020-01-01 00:29:23	151	south	3	1	59.56	delivered	\N
96	2020-01-01 00:29:23	10	south	70	1	55.29	returned	\N
97	2020-01-01 00:29:58	61	north	114	3	29.65	delivered	\N
98	2020-01-01 00:30:02	410	west	2	1	70.37	shipped	\N
99	2020-01-01 00:30:42	86	islands	39	1	30.40	delivered	leave ring before gate
100	2020-01-01 00:30:47	9	south	44	3	66.35	delivered	ring gate please please gate at
101	2020-01-01 00:30:47	1	south	9	1	84.70	delivered	\N
102	2020-01-01 00:31:30	236	islands	47	1	33.92	paid	\N
103	2020-01-01 00:31:31	491	islands	54	2	48.25	delivered	\N
104	2020-01-01 00:31:37	95	islands	1	1	81.18	delivered	\N
105	2020-01-01 00:31:38	169	south	19	3	66.60	delivered	\N
106	2020-01-01 00:31:40	81	east	12	1	52.27	shipped	\N
107	2020-01-01 00:31:58	559	west	72	3	33.67	delivered	at call before side
108	2020-01-01 00:32:02	8	north	96	3	44.23	delivered	\N
109	2020-01-01 00:32:02	240	east	1	1	81.18	delivered	\N
110	2020-01-01 00:32:12	185	north	123	3	22.36	delivered	at gate wrap gate leave before
111	2020-01-01 00:32:26	221	south	3	3	59.56	delivered	gate thanks gate ring
112	2020-01-01 00:33:11	60	islands	40	1	19.59	shipped	\N
113	2020-01-01 00:33:13	543	coast	106	1	26.13	shipped	thanks please please thanks please
114	2020-01-01 00:33:20	59	islands	11	2	63.08	delivered	\N
115	2020-01-01 00:33:24	106	south	37	1	52.02	delivered	\N
116	2020-01-01 00:33:41	694	islands	25	1	91.74	paid	\N
117	2020-01-01 00:34:20	1	south	130	2	36.69	delivered	\N
118	2020-01-01 00:34:39	133	south	160	1	72.39	delivered	\N
119	2020-01-01 00:34:42	393	coast	6	3	27.13	delivered	\N
120	2020-01-01 00:35:11	328	east	66	3	8.53	delivered	\N
121	2020-01-01 00:35:51	832	west	19	1	66.60	shipped	\N
122	2020-01-01 00:36:19	327	south	125	4	90.74	paid	\N
123	2020-01-01 00:36:20	142	south	86	3	62.33	delivered	\N
124	2020-01-01 00:36:30	223	east	8	1	5.51	delivered	\N
125	2020-01-01 00:36:35	431	north	5	3	37.94	delivered	\N
126	2020-01-01 00:36:54	180	west	155	1	36.44	shipped	door leave wrap ring ring
127	2020-01-01 00:36:58	561	coast	59	3	84.20	delivered	wrap gift at
128	2020-01-01 00:37:09	69	islands	104	1	47.75	delivered	\N
129	2020-01-01 00:37:31	36	south	1	4	81.18	delivered	noon door
130	2020-01-01 00:37:41	616	north	90	1	19.09	delivered	\N
131	2020-01-01 00:37:41	3	west	39	2	30.40	shipped	\N
132	2020-01-01 00:37:46	148	islands	53	2	59.06	delivered	\N
133	2020-01-01 00:38:04	552	coast	85	1	73.14	delivered	\N
134	2020-01-01 00:39:04	16	islands	44	2	66.35	shipped	\N
135	2020-01-01 00:39:07	30	west	3	3	59.56	delivered	\N
136	2020-01-01 00:39:18	76	coast	19	1	66.60	returned	\N
137	2020-01-01 00:39:31	16	islands	114	1	29.65	shipped	\N
138	2020-01-01 00:39:57	355	east	69	3	66.10	shipped	\N
139	2020-01-01 00:39:58	139	islands	122	1	33.17	delivered	thanks call twice the the side
140	2020-01-01 00:40:40	28	east	30	3	37.69	delivered	\N
141	2020-01-01 00:41:31	145	west	86	4	62.33	paid	\N
142	2020-01-01 00:42:10	190	coast	28	1	59.31	shipped	\N
143	2020-01-01 00:42:26	373	east	3	1	59.56	delivered	gate the
144	2020-01-01 00:42:34	465	islands	34	2	84.45	paid	\N
145	2020-01-01 00:42:57	255	north	172	1	32.67	delivered	\N
146	2020-01-01 00:42:58	391	west	91	1	8.28	delivered	\N
147	2020-01-01 00:43:00	44	north	34	3	84.45	delivered	\N
148	2020-01-01 00:43:06	90	east	41	1	8.78	shipped	\N
149	2020-01-01 00:43:17	73	east	14	1	30.65	delivered	please door the noon
150	2020-01-01 00:43:54	264	north	60	1	73.39	shipped	\N
151	2020-01-01 00:43:56	4	west	113	2	40.46	returned	noon fragile fragile twice
152	2020-01-01 00:44:08	5	coast	72	2	33.67	shipped	fragile ring ring please
153	2020-01-01 00:44:18	51	islands	138	1	40.21	delivered	fragile call ring
154	2020-01-01 00:44:27	290	north	111	3	62.08	delivered	\N
155	2020-01-01 00:45:02	348	west	1	1	81.18	delivered	door thanks ring ring gate
156	2020-01-01 00:45:08	702	coast	20	1	55.79	delivered	\N
157	2020-01-01 00:45:15	101	west	43	1	77.16	delivered	\N
158	2020-01-01 00:45:40	407	south	89	1	29.90	delivered	side at noon gate gate
159	2020-01-01 00:45:46	349	coast	1	1	81.18	delivered	before noon gift thanks
160	2020-01-01 00:45:51	62	south	33	1	5.26	delivered	at at gate fragile
161	2020-01-01 00:45:51	265	south	9	3	84.70	delivered	\N
162	2020-01-01 00:46:03	136	west	12	2	52.27	shipped	\N
163	2020-01-01 00:46:37	127	west	123	3	22.36	delivered	\N
164	2020-01-01 00:46:45	417	east	117	3	87.22	delivered	\N
165	2020-01-01 00:47:12	53	south	26	2	80.93	delivered	\N
166	2020-01-01 00:48:02	91	east	38	1	41.21	delivered	the gift twice call noon
167	2020-01-01 00:48:57	453	west	4	1	48.75	shipped	\N
168	2020-01-01 00:49:04	25	north	23	3	23.36	delivered	\N
169	2020-01-01 00:49:36	622	coast	41	1	8.78	delivered	\N
170	2020-01-01 00:49:37	232	east	52	1	69.87	paid	the the wrap thanks twice
171	2020-01-01 00:50:08	609	south	56	1	26.63	returned	leave thanks wrap noon
172	2020-01-01 00:50:21	463	coast	1	3	81.18	delivered	\N
173	2020-01-01 00:50:53	42	islands	104	2	47.75	delivered	\N
174	2020-01-01 00:50:54	152	east	8	3	5.51	delivered	call fragile
175	2020-01-01 00:51:26	31	coast	28	1	59.31	paid	\N
176	2020-01-01 00:51:32	256	south	64	2	30.15	delivered	\N
177	2020-01-01 00:51:34	533	west	54	1	48.25	delivered	\N
178	2020-01-01 00:52:10	60	islands	1	2	81.18	delivered	\N
179	2020-01-01 00:52:35	148	islands	20	1	55.79	delivered	\N
180	2020-01-01 00:53:52	645	south	5	3	37.94	delivered	\N
181	2020-01-01 00:54:00	82	east	37	3	52.02	delivered	\N
182	2020-01-01 00:54:02	98	south	40	3	19.59	shipped	\N
183	2020-01-01 00:55:15	64	east	33	1	5.26	delivered	\N
184	2020-01-01 00:55:24	560	coast	70	1	55.29	delivered	\N
185	2020-01-01 00:55:25	23	coast	49	3	12.30	delivered	\N
186	2020-01-01 00:55:44	175	north	12	1	52.27	delivered	\N
187	2020-01-01 00:55:46	438	islands	2	1	70.37	delivered	gift leave leave the at
188	2020-01-01 00:56:42	344	south	30	1	37.69	shipped	\N
189	2020-01-01 00:57:06	383	west	69	3	66.10	delivered	\N
190	2020-01-01 00:57:19	225	coast	60	1	73.39	delivered	\N
191	2020-01-01 00:57:20	85	coast	21	1	44.98	shipped	\N
192	2020-01-01 00:57:25	72	south	16	1	9.03	paid	\N
193	2020-01-01 00:57:30	4	west	53	1	59.06	shipped	fragile ring ring side
194	2020-01-01 00:57:54	158	north	69	1	66.10	delivered	\N
195	2020-01-01 00:57:58	42	islands	43	4	77.16	shipped	\N
196	2020-01-01 00:58:03	279	coast	5	1	37.94	shipped	leave thanks
197	2020-01-01 00:58:09	467	north	21	1	44.98	delivered	\N
198	2020-01-01 00:58:25	42	islands	75	1	91.24	delivered	\N
199	2020-01-01 00:58:32	5	coast	1	1	81.18	returned	\N
200	2020-01-01 00:59:04	148	islands	9	3	84.70	delivered	\N
201	2020-01-01 00:59:56	27	south	34	3	84.45	delivered	ring thanks
202	2020-01-01 01:00:27	127	west	23	3	23.36	delivered	side wrap side leave call gift
203	2020-01-01 01:00:33	39	west	21	1	44.98	delivered	the side gift thanks
204	2020-01-01 01:00:42	169	south	1	1	81.18	delivered	please gift at ring noon gift
205	2020-01-01 01:00:45	38	east	33	1	5.26	delivered	\N
206	2020-01-01 01:01:09	58	coast	48	1	23.11	delivered	\N
207	2020-01-01 01:01:16	50	islands	29	1	48.50	delivered	\N
208	2020-01-01 01:02:16	313	west	35	4	73.64	delivered	thanks noon gate twice gift
209	2020-01-01 01:02:52	200	islands	27	1	70.12	delivered	\N
210	2020-01-01 01:02:56	130	islands	8	1	5.51	delivered	please gate side thanks
211	2020-01-01 01:03:42	407	south	73	1	22.86	paid	\N
212	2020-01-01 01:04:51	94	coast	24	5	12.55	delivered	\N
213	2020-01-01 01:04:56	51	islands	34	1	84.45	paid	\N
214	2020-01-01 01:05:50	774	islands	2	1	70.37	delivered	\N
215	2020-01-01 01:06:42	174	islands	18	1	77.41	paid	door door gate
216	2020-01-01 01:06:43	170	east	84	2	83.95	delivered	\N
217	2020-01-01 01:07:00	315	islands	130	4	36.69	delivered	\N
218	2020-01-01 01:07:02	19	south	4	2	48.75	delivered	\N
219	2020-01-01 01:07:54	302	east	29	2	48.50	delivered	\N
220	2020-01-01 01:07:56	621	west	33	3	5.26	delivered	\N
221	2020-01-01 01:09:00	141	north	15	2	19.84	shipped	twice ring side
222	2020-01-01 01:09:13	222	east	96	1	44.23	paid	\N
223	2020-01-01 01:09:39	369	north	19	1	66.60	delivered	\N
224	2020-01-01 01:10:40	79	north	14	1	30.65	delivered	\N
225	2020-01-01 01:11:11	128	coast	13	1	41.46	delivered	\N
226	2020-01-01 01:11:29	3	west	5	2	37.94	delivered	before please gift
227	2020-01-01 01:11:34	247	south	26	1	80.93	delivered	\N
228	2020-01-01 01:11:50	34	north	66	5	8.53	delivered	\N
229	2020-01-01 01:13:05	397	south	5	1	37.94	paid	\N
230	2020-01-01 01:13:23	259	west	124	3	11.55	delivered	\N
231	2020-01-01 01:13:28	406	south	92	1	87.47	shipped	\N
232	2020-01-01 01:13:34	196	east	37	4	52.02	delivered	\N
233	2020-01-01 01:13:47	319	east	59	1	84.20	delivered	wrap ring wrap gift gate please
234	2020-01-01 01:13:53	128	coast	64	1	30.15	returned	please wrap the noon please twice
235	2020-01-01 01:14:10	26	north	72	1	33.67	delivered	\N
236	2020-01-01 01:14:30	96	north	55	5	37.44	delivered	fragile before ring gate the
237	2020-01-01 01:14:33	472	coast	22	1	34.17	delivered	twice fragile fragile twice thanks thanks
238	2020-01-01 01:14:55	167	north	2	1	70.37	paid	\N
239	2020-01-01 01:15:10	376	coast	104	2	47.75	shipped	\N
240	2020-01-01 01:15:16	95	islands	45	1	55.54	delivered	\N
241	2020-01-01 01:15:31	144	east	12	1	52.27	returned	\N
242	2020-01-01 01:16:00	46	east	65	1	19.34	shipped	\N
243	2020-01-01 01:16:48	6	islands	9	4	84.70	paid	\N
244	2020-01-01 01:17:01	422	north	161	1	61.58	shipped	\N
245	2020-01-01 01:17:04	3	west	105	1	36.94	delivered	\N
246	2020-01-01 01:17:04	92	west	15	2	19.84	paid	\N
247	2020-01-01 01:17:05	283	south	30	1	37.69	delivered	\N
248	2020-01-01 01:17:17	140	north	43	1	77.16	shipped	\N
249	2020-01-01 01:17:57	334	north	67	1	87.72	delivered	leave ring ring door the call
250	2020-01-01 01:18:13	162	west	10	1	73.89	shipped	before side the fragile at gift
251	2020-01-01 01:19:35	448	islands	36	2	62.83	shipped	\N
252	2020-01-01 01:20:41	300	south	115	1	18.84	delivered	\N
253	2020-01-01 01:21:24	202	north	1	1	81.18	paid	\N
254	2020-01-01 01:21:52	13	west	38	1	41.21	delivered	\N
255	2020-01-01 01:22:17	140	north	59	1	84.20	shipped	\N
256	2020-01-01 01:22:26	149	north	24	2	12.55	delivered	at noon ring noon fragile
257	2020-01-01 01:22:32	483	islands	104	2	47.75	delivered	please please fragile side
258	2020-01-01 01:23:18	89	south	47	1	33.92	shipped	\N
259	2020-01-01 01:23:40	234	coast	49	1	12.30	delivered	noon gift wrap thanks before
260	2020-01-01 01:24:16	134	east	99	1	11.80	delivered	\N
261	2020-01-01 01:24:44	306	islands	40	1	19.59	shipped	\N
262	2020-01-01 01:25:05	328	east	17	1	88.22	shipped	\N
263	2020-01-01 01:25:18	341	islands	52	2	69.87	delivered	wrap thanks side gate fragile
264	2020-01-01 01:26:01	206	west	106	4	26.13	delivered	\N
265	2020-01-01 01:26:02	432	north	86	3	62.33	delivered	\N
266	2020-01-01 01:26:12	38	east	111	3	62.08	delivered	\N
267	2020-01-01 01:27:16	662	south	28	1	59.31	delivered	\N
268	2020-01-01 01:28:08	695	islands	28	1	59.31	paid	\N
269	2020-01-01 01:28:08	16	islands	84	1	83.95	paid	\N
270	2020-01-01 01:28:43	18	south	1	1	81.18	delivered	please call
271	2020-01-01 01:28:48	275	east	127	1	69.12	delivered	leave fragile twice ring at
272	2020-01-01 01:28:55	165	islands	30	1	37.69	delivered	\N
273	2020-01-01 01:29:25	101	west	3	2	59.56	paid	\N
274	2020-01-01 01:30:18	548	south	5	4	37.94	delivered	the wrap the call the
275	2020-01-01 01:30:55	432	north	120	1	54.79	delivered	\N
276	2020-01-01 01:31:58	70	north	10	1	73.89	delivered	before please fragile at at
277	2020-01-01 01:32:11	644	south	41	1	8.78	paid	\N
278	2020-01-01 01:32:32	207	west	109	1	83.70	paid	\N
279	2020-01-01 01:33:17	447	islands	4	1	48.75	shipped	\N
280	2020-01-01 01:33:59	47	east	65	4	19.34	delivered	\N
281	2020-01-01 01:35:05	117	east	17	1	88.22	delivered	\N
282	2020-01-01 01:35:05	20	east	94	3	65.85	delivered	\N
283	2020-01-01 01:35:20	646	east	5	2	37.94	delivered	\N
284	2020-01-01 01:36:35	207	west	84	2	83.95	shipped	\N
285	2020-01-01 01:36:44	308	north	30	1	37.69	delivered	\N
286	2020-01-01 01:37:23	185	north	20	1	55.79	delivered	\N
287	2020-01-01 01:37:24	44	north	3	2	59.56	shipped	\N
288	2020-01-01 01:37:30	391	west	21	4	44.98	delivered	\N
289	2020-01-01 01:37:36	55	east	127	1	69.12	delivered	\N
290	2020-01-01 01:38:04	335	north	8	3	5.51	returned	\N
291	2020-01-01 01:38:25	172	coast	2	3	70.37	shipped	before ring the fragile
292	2020-01-01 01:39:33	4	west	1	1	81.18	delivered	\N
293	2020-01-01 01:39:35	30	west	12	3	52.27	delivered	\N
294	2020-01-01 01:39:36	256	south	46	1	44.73	shipped	\N
295	2020-01-01 01:39:50	144	east	62	1	51.77	shipped	\N
296	2020-01-01 01:39:50	325	north	46	2	44.73	delivered	please leave noon before noon twice
297	2020-01-01 01:40:01	276	east	77	1	69.62	delivered	\N
298	2020-01-01 01:40:07	272	north	54	1	48.25	delivered	\N
299	2020-01-01 01:40:26	169	south	11	1	63.08	shipped	\N
300	2020-01-01 01:41:06	38	east	19	1	66.60	delivered	\N
301	2020-01-01 01:41:11	27	south	75	1	91.24	delivered	\N
302	2020-01-01 01:41:14	301	south	149	1	11.30	paid	\N
303	2020-01-01 01:42:05	173	coast	45	1	55.54	delivered	wrap noon
304	2020-01-01 01:42:05	606	islands	116	3	8.03	delivered	\N
305	2020-01-01 01:42:07	1	south	156	1	25.63	paid	\N
306	2020-01-01 01:42:11	332	coast	60	3	73.39	delivered	\N
307	2020-01-01 01:42:31	348	west	71	1	44.48	delivered	call please the wrap gate
308	2020-01-01 01:42:34	137	coast	140	3	18.59	delivered	\N
309	2020-01-01 01:42:59	20	east	165	1	18.34	shipped	\N
310	2020-01-01 01:43:00	217	coast	10	3	73.89	delivered	\N
311	2020-01-01 01:43:40	814	east	194	1	64.85	delivered	\N
312	2020-01-01 01:44:13	56	west	56	1	26.63	delivered	\N
313	2020-01-01 01:44:19	7	islands	51	1	80.68	delivered	\N
314	2020-01-01 01:44:25	132	north	1	2	81.18	delivered	\N
315	2020-01-01 01:44:32	399	east	20	3	55.79	delivered	\N
316	2020-01-01 01:44:40	214	east	21	1	44.98	returned	\N
317	2020-01-01 01:45:25	3	west	89	1	29.90	delivered	ring door gift leave gate
318	2020-01-01 01:45:33	153	west	18	1	77.41	delivered	\N
319	2020-01-01 01:45:44	109	west	35	1	73.64	delivered	gate leave leave please twice
320	2020-01-01 01:46:04	178	east	9	2	84.70	delivered	\N
321	2020-01-01 01:46:44	460	south	22	1	34.17	delivered	\N
322	2020-01-01 01:46:51	18	south	4	2	48.75	paid	\N
323	2020-01-01 01:46:52	128	coast	123	2	22.36	delivered	\N
324	2020-01-01 01:46:56	80	south	10	1	73.89	delivered	\N
325	2020-01-01 01:47:23	230	south	34	1	84.45	delivered	\N
326	2020-01-01 01:48:04	56	west	82	1	15.57	shipped	\N
327	2020-01-01 01:48:16	103	islands	32	1	16.07	shipped	\N
328	2020-01-01 01:48:25	3	west	26	3	80.93	delivered	\N
329	2020-01-01 01:49:20	28	east	33	3	5.26	paid	\N
330	2020-01-01 01:49:25	414	north	48	3	23.11	delivered	\N
331	2020-01-01 01:49:48	18	south	11	1	63.08	paid	\N
332	2020-01-01 01:50:16	87	north	15	3	19.84	returned	\N
333	2020-01-01 01:50:18	35	north	32	1	16.07	delivered	\N
334	2020-01-01 01:50:20	123	north	2	1	70.37	shipped	gate noon wrap leave
335	2020-01-01 01:50:30	574	south	154	1	47.25	delivered	\N
336	2020-01-01 01:50:48	169	south	25	1	91.74	paid	\N
337	2020-01-01 01:51:07	23	coast	2	4	70.37	shipped	\N
338	2020-01-01 01:51:25	49	coast	81	3	26.38	delivered	\N
339	2020-01-01 01:51:31	48	west	48	2	23.11	shipped	\N
340	2020-01-01 01:51:52	574	south	62	1	51.77	delivered	\N
341	2020-01-01 01:52:30	64	east	31	1	26.88	delivered	\N
342	2020-01-01 01:53:05	124	south	24	1	12.55	delivered	\N
343	2020-01-01 01:53:05	7	islands	115	2	18.84	delivered	wrap door gift
344	2020-01-01 01:53:05	197	west	23	4	23.36	shipped	\N
345	2020-01-01 01:53:50	71	south	49	1	12.30	shipped	\N
346	2020-01-01 01:54:18	596	coast	19	1	66.60	returned	\N
347	2020-01-01 01:54:43	526	coast	141	1	7.78	delivered	\N
348	2020-01-01 01:54:44	82	east	15	2	19.84	delivered	\N
349	2020-01-01 01:55:54	79	north	3	1	59.56	paid	\N
350	2020-01-01 01:57:02	53	south	34	1	84.45	shipped	\N
351	2020-01-01 01:57:06	93	coast	12	3	52.27	delivered	\N
352	2020-01-01 01:57:13	821	south	170	1	54.29	delivered	\N
353	2020-01-01 01:57:43	455	coast	27	1	70.12	delivered	\N
354	2020-01-01 01:58:28	178	east	109	2	83.70	delivered	\N
355	2020-01-01 01:58:28	561	coast	9	1	84.70	shipped	door wrap
356	2020-01-01 01:58:31	371	south	5	1	37.94	delivered	\N
357	2020-01-01 01:58:43	111	coast	46	1	44.73	delivered	\N
358	2020-01-01 01:58:44	23	coast	47	3	33.92	delivered	\N
359	2020-01-01 01:59:01	135	east	21	1	44.98	delivered	wrap fragile the
360	2020-01-01 01:59:02	490	coast	25	1	91.74	delivered	gate gate
361	2020-01-01 01:59:03	356	west	13	1	41.46	delivered	\N
362	2020-01-01 01:59:48	142	south	62	2	51.77	returned	ring the ring the
363	2020-01-01 01:59:52	410	west	145	1	54.54	shipped	\N
364	2020-01-01 02:00:26	74	west	127	2	69.12	delivered	\N
365	2020-01-01 02:01:03	306	islands	47	1	33.92	delivered	\N
366	2020-01-01 02:02:10	125	east	11	1	63.08	paid	\N
367	2020-01-01 02:02:43	59	islands	88	1	40.71	delivered	\N
368	2020-01-01 02:03:06	205	east	13	1	41.46	delivered	\N
369	2020-01-01 02:03:19	344	south	3	3	59.56	delivered	\N
370	2020-01-01 02:03:21	73	east	59	1	84.20	paid	\N
371	2020-01-01 02:03:26	185	north	33	3	5.26	delivered	\N
372	2020-01-01 02:03:44	543	coast	92	1	87.47	paid	\N
373	2020-01-01 02:04:15	267	east	5	2	37.94	delivered	noon call
374	2020-01-01 02:05:25	134	east	46	1	44.73	delivered	\N
375	2020-01-01 02:06:43	122	north	69	1	66.10	delivered	\N
376	2020-01-01 02:06:47	147	islands	81	5	26.38	delivered	\N
377	2020-01-01 02:07:05	81	east	50	1	91.49	shipped	\N
378	2020-01-01 02:07:47	509	islands	58	5	5.01	delivered	\N
379	2020-01-01 02:08:12	222	east	118	3	76.41	shipped	door wrap the door
380	2020-01-01 02:08:15	202	north	11	2	63.08	paid	\N
381	2020-01-01 02:08:16	25	north	32	1	16.07	delivered	\N
382	2020-01-01 02:08:26	156	islands	21	1	44.98	shipped	\N
383	2020-01-01 02:08:29	417	east	75	1	91.24	delivered	\N
384	2020-01-01 02:09:18	109	west	51	2	80.68	delivered	\N
385	2020-01-01 02:09:44	211	north	33	1	5.26	delivered	thanks gate noon door noon
386	2020-01-01 02:10:18	208	coast	2	4	70.37	delivered	\N
387	2020-01-01 02:10:34	354	south	13	1	41.46	delivered	gift noon door thanks
388	2020-01-01 02:10:44	541	west	103	1	58.56	delivered	wrap fragile gift thanks leave fragile
389	2020-01-01 02:10:55	51	islands	36	1	62.83	delivered	at leave ring at before side
390	2020-01-01 02:11:19	20	east	117	1	87.22	delivered	\N
391	2020-01-01 02:11:57	448	islands	34	2	84.45	delivered	\N
392	2020-01-01 02:12:04	248	south	32	1	16.07	shipped	\N
393	2020-01-01 02:12:42	263	islands	58	1	5.01	delivered	\N
394	2020-01-01 02:12:45	31	coast	28	1	59.31	delivered	\N
395	2020-01-01 02:13:09	26	north	5	1	37.94	delivered	\N
396	2020-01-01 02:13:30	129	coast	16	1	9.03	shipped	\N
397	2020-01-01 02:13:55	11	east	26	1	80.93	delivered	\N
398	2020-01-01 02:14:06	283	south	23	1	23.36	returned	fragile gate
399	2020-01-01 02:14:06	118	west	22	1	34.17	delivered	\N
400	2020-01-01 02:14:16	102	coast	10	1	73.89	delivered	\N
401	2020-01-01 02:14:41	29	east	2	1	70.37	delivered	leave call twice
402	2020-01-01 02:14:47	71	south	1	3	81.18	shipped	\N
403	2020-01-01 02:15:08	179	east	33	3	5.26	delivered	leave noon
404	2020-01-01 02:16:18	273	north	23	1	23.36	shipped	\N
405	2020-01-01 02:17:01	48	west	29	2	48.50	delivered	\N
406	2020-01-01 02:17:01	693	coast	3	1	59.56	delivered	twice fragile
407	2020-01-01 02:17:38	121	islands	119	1	65.60	delivered	\N
408	2020-01-01 02:18:05	159	south	148	1	22.11	shipped	\N
409	2020-01-01 02:18:15	411	coast	9	1	84.70	delivered	\N
410	2020-01-01 02:18:15	39	west	14	1	30.65	delivered	\N
411	2020-01-01 02:18:52	431	north	28	1	59.31	shipped	\N
412	2020-01-01 02:18:55	42	islands	25	4	91.74	shipped	\N
413	2020-01-01 02:19:00	33	islands	5	2	37.94	delivered	\N
414	2020-01-01 02:19:03	45	south	167	1	86.72	delivered	\N
415	2020-01-01 02:19:03	288	coast	156	1	25.63	delivered	\N
416	2020-01-01 02:19:28	60	islands	140	1	18.59	delivered	\N
417	2020-01-01 02:19:28	305	coast	19	2	66.60	shipped	door please side twice
418	2020-01-01 02:19:32	39	west	19	1	66.60	delivered	\N
419	2020-01-01 02:19:32	89	south	92	1	87.47	delivered	noon at
420	2020-01-01 02:19:44	403	islands	29	2	48.50	shipped	\N
421	2020-01-01 02:19:48	121	islands	9	3	84.70	delivered	\N
422	2020-01-01 02:19:52	220	north	46	4	44.73	returned	\N
423	2020-01-01 02:20:11	337	east	8	1	5.51	shipped	\N
424	2020-01-01 02:21:10	183	islands	65	1	19.34	delivered	\N
425	2020-01-01 02:21:33	123	north	60	1	73.39	returned	\N
426	2020-01-01 02:21:56	186	south	107	5	15.32	paid	\N
427	2020-01-01 02:22:02	143	east	58	1	5.01	shipped	\N
428	2020-01-01 02:22:17	166	islands	9	3	84.70	delivered	\N
429	2020-01-01 02:22:28	451	south	34	2	84.45	delivered	\N
430	2020-01-01 02:22:36	354	south	67	2	87.72	delivered	\N
431	2020-01-01 02:23:11	33	islands	23	2	23.36	delivered	\N
432	2020-01-01 02:23:49	802	north	78	1	58.81	shipped	\N
433	2020-01-01 02:23:58	145	west	77	2	69.62	delivered	\N
434	2020-01-01 02:24:37	53	south	50	3	91.49	shipped	\N
435	2020-01-01 02:25:09	253	islands	77	1	69.62	shipped	\N
436	2020-01-01 02:26:22	11	east	36	1	62.83	returned	wrap gate ring
437	2020-01-01 02:27:23	43	north	9	1	84.70	shipped	gift side side
438	2020-01-01 02:27:38	15	islands	26	2	80.93	shipped	\N
439	2020-01-01 02:27:42	578	coast	151	3	79.68	returned	\N
440	2020-01-01 02:27:54	111	coast	44	1	66.35	delivered	\N
441	2020-01-01 02:28:12	749	north	3	2	59.56	delivered	noon before wrap gate
442	2020-01-01 02:28:14	723	north	85	1	73.14	paid	\N
443	2020-01-01 02:28:28	29	east	3	1	59.56	returned	\N
444	2020-01-01 02:28:37	168	south	10	2	73.89	shipped	\N
445	2020-01-01 02:29:13	43	north	20	2	55.79	delivered	\N
446	2020-01-01 02:29:17	712	islands	83	2	4.76	paid	\N
447	2020-01-01 02:29:46	373	east	11	1	63.08	returned	\N
448	2020-01-01 02:29:46	436	west	4	1	48.75	delivered	gate ring call
449	2020-01-01 02:29:58	478	east	39	3	30.40	delivered	\N
450	2020-01-01 02:30:06	600	south	86	2	62.33	returned	\N
451	2020-01-01 02:31:10	498	west	50	1	91.49	shipped	call thanks ring noon before
452	2020-01-01 02:31:32	76	coast	34	1	84.45	delivered	\N
453	2020-01-01 02:31:48	34	north	39	1	30.40	shipped	\N
454	2020-01-01 02:32:00	24	islands	26	1	80.93	delivered	please thanks gift noon ring
455	2020-01-01 02:32:11	486	south	57	3	15.82	paid	\N
456	2020-01-01 02:32:40	32	coast	9	1	84.70	delivered	wrap ring call ring the
457	2020-01-01 02:32:56	484	north	80	1	37.19	paid	\N
458	2020-01-01 02:33:40	289	islands	162	1	50.77	delivered	\N
459	2020-01-01 02:34:07	126	east	168	2	75.91	delivered	noon fragile twice side wrap
460	2020-01-01 02:35:18	202	north	8	2	5.51	delivered	at leave gate the thanks
461	2020-01-01 02:35:45	155	coast	19	1	66.60	delivered	\N
462	2020-01-01 02:35:53	455	coast	60	2	73.39	shipped	\N
463	2020-01-01 02:36:28	554	islands	146	2	43.73	shipped	\N
464	2020-01-01 02:36:30	392	west	132	1	15.07	delivered	\N
465	2020-01-01 02:36:30	100	west	18	1	77.41	delivered	leave before wrap at wrap
466	2020-01-01 02:36:30	78	north	81	1	26.38	delivered	\N
467	2020-01-01 02:36:32	136	west	16	1	9.03	shipped	\N
468	2020-01-01 02:36:37	108	east	60	4	73.39	shipped	\N
469	2020-01-01 02:36:41	4	west	7	1	16.32	delivered	twice noon gift
470	2020-01-01 02:37:03	304	west	59	3	84.20	delivered	\N
471	2020-01-01 02:37:04	53	south	112	1	51.27	delivered	\N
472	2020-01-01 02:37:11	35	north	49	1	12.30	delivered	\N
473	2020-01-01 02:37:29	208	coast	3	1	59.56	shipped	please gift please door leave gate
474	2020-01-01 02:37:37	691	west	12	2	52.27	delivered	\N
475	2020-01-01 02:37:38	453	west	15	1	19.84	delivered	\N
476	2020-01-01 02:38:01	353	south	21	2	44.98	delivered	side call at wrap twice wrap
477	2020-01-01 02:38:12	8	north	37	2	52.02	returned	\N
478	2020-01-01 02:38:34	460	south	171	2	43.48	delivered	\N
479	2020-01-01 02:39:27	15	islands	28	1	59.31	delivered	\N
480	2020-01-01 02:39:29	205	east	20	1	55.79	delivered	\N
481	2020-01-01 02:39:41	262	islands	14	1	30.65	delivered	\N
482	2020-01-01 02:39:55	29	east	62	2	51.77	returned	\N
483	2020-01-01 02:40:06	42	islands	191	2	7.28	shipped	gift wrap
484	2020-01-01 02:40:26	30	west	27	1	70.12	delivered	\N
485	2020-01-01 02:41:12	335	north	16	1	9.03	delivered	ring please thanks twice fragile ring
486	2020-01-01 02:41:14	128	coast	19	1	66.60	delivered	\N
487	2020-01-01 02:41:50	204	south	32	4	16.07	shipped	\N
488	2020-01-01 02:42:05	22	west	31	2	26.88	paid	\N
489	2020-01-01 02:42:08	80	south	149	1	11.30	returned	\N
490	2020-01-01 02:42:26	7	islands	38	1	41.21	delivered	ring door thanks gift
491	2020-01-01 02:42:56	312	west	33	3	5.26	returned	\N
492	2020-01-01 02:42:59	37	east	3	1	59.56	shipped	gate please
493	2020-01-01 02:43:03	215	west	29	1	48.50	delivered	gift fragile
494	2020-01-01 02:43:19	189	west	30	1	37.69	shipped	before call gift please before
495	2020-01-01 02:43:20	16	islands	15	1	19.84	delivered	\N
496	2020-01-01 02:44:24	57	west	167	3	86.72	delivered	\N
497	2020-01-01 02:44:24	117	east	85	2	73.14	delivered	gate fragile call fragile ring fragile
498	2020-01-01 02:44:52	351	islands	53	1	59.06	delivered	\N
499	2020-01-01 02:44:55	230	south	99	2	11.80	delivered	\N
500	2020-01-01 02:45:14	749	north	38	1	41.21	delivered	\N
501	2020-01-01 02:45:33	332	coast	11	3	63.08	delivered	\N
502	2020-01-01 02:45:52	78	north	116	3	8.03	delivered	\N
503	2020-01-01 02:46:31	117	east	93	1	76.66	delivered	gate twice door
504	2020-01-01 02:47:13	127	west	105	2	36.94	delivered	fragile gate at
505	2020-01-01 02:48:22	585	west	12	3	52.27	paid	\N
506	2020-01-01 02:48:31	35	north	81	1	26.38	delivered	\N
507	2020-01-01 02:49:05	423	north	94	2	65.85	delivered	\N
508	2020-01-01 02:49:27	315	islands	68	1	76.91	delivered	\N
509	2020-01-01 02:50:00	45	south	12	2	52.27	delivered	\N
510	2020-01-01 02:50:59	9	south	78	1	58.81	delivered	\N
511	2020-01-01 02:51:25	175	north	15	2	19.84	delivered	gift noon leave call
512	2020-01-01 02:52:08	88	north	44	1	66.35	delivered	call thanks
513	2020-01-01 02:52:17	35	north	52	2	69.87	delivered	fragile fragile gift
514	2020-01-01 02:52:20	57	west	13	2	41.46	delivered	gift call side
515	2020-01-01 02:52:22	186	south	87	1	51.52	delivered	\N
516	2020-01-01 02:52:30	167	north	8	2	5.51	delivered	\N
517	2020-01-01 02:52:31	36	south	9	1	84.70	paid	\N
518	2020-01-01 02:52:32	148	islands	30	5	37.69	delivered	\N
519	2020-01-01 02:52:43	107	south	37	1	52.02	delivered	\N
520	2020-01-01 02:53:13	442	south	12	1	52.27	shipped	\N
521	2020-01-01 02:53:18	255	north	39	3	30.40	delivered	\N
522	2020-01-01 02:53:31	590	north	50	1	91.49	delivered	\N
523	2020-01-01 02:53:41	75	coast	22	1	34.17	delivered	\N
524	2020-01-01 02:54:27	247	south	57	3	15.82	paid	\N
525	2020-01-01 02:54:45	114	north	3	1	59.56	shipped	\N
526	2020-01-01 02:55:59	148	islands	10	1	73.89	delivered	\N
527	2020-01-01 02:56:18	603	west	35	1	73.64	delivered	\N
528	2020-01-01 02:57:28	51	islands	19	2	66.60	delivered	\N
529	2020-01-01 02:57:32	450	south	114	1	29.65	delivered	\N
530	2020-01-01 02:58:40	154	west	10	1	73.89	shipped	\N
531	2020-01-01 02:59:17	840	east	5	1	37.94	delivered	\N
532	2020-01-01 02:59:18	1	south	33	2	5.26	delivered	ring before the noon at please
533	2020-01-01 03:00:01	4	west	156	1	25.63	shipped	\N
534	2020-01-01 03:00:22	67	coast	8	4	5.51	shipped	the ring leave
535	2020-01-01 03:00:23	798	west	2	3	70.37	delivered	call the gift gate wrap call
536	2020-01-01 03:00:27	401	west	3	2	59.56	delivered	gift before
537	2020-01-01 03:00:31	51	islands	48	4	23.11	delivered	\N
538	2020-01-01 03:00:42	300	south	157	2	14.82	shipped	\N
539	2020-01-01 03:00:47	165	islands	10	2	73.89	delivered	\N
540	2020-01-01 03:01:01	656	west	1	2	81.18	delivered	ring side before
541	2020-01-01 03:01:53	123	north	43	1	77.16	delivered	\N
542	2020-01-01 03:01:56	7	islands	22	1	34.17	shipped	\N
543	2020-01-01 03:02:41	15	islands	27	1	70.12	shipped	\N
544	2020-01-01 03:02:51	22	west	56	1	26.63	shipped	\N
545	2020-01-01 03:03:30	674	west	77	3	69.62	delivered	\N
546	2020-01-01 03:03:53	51	islands	5	1	37.94	shipped	\N
547	2020-01-01 03:04:10	722	north	1	1	81.18	delivered	\N
548	2020-01-01 03:04:12	125	east	14	1	30.65	delivered	\N
549	2020-01-01 03:04:59	212	south	168	1	75.91	delivered	\N
550	2020-01-01 03:05:08	98	south	2	2	70.37	delivered	\N
551	2020-01-01 03:05:19	27	south	80	3	37.19	shipped	\N
552	2020-01-01 03:06:19	545	islands	17	1	88.22	returned	\N
553	2020-01-01 03:06:45	96	north	9	1	84.70	shipped	\N
554	2020-01-01 03:06:50	462	west	26	2	80.93	delivered	at wrap please
555	2020-01-01 03:07:07	42	islands	4	1	48.75	delivered	\N
556	2020-01-01 03:07:08	797	west	60	1	73.39	paid	\N
557	2020-01-01 03:07:34	97	north	10	5	73.89	delivered	\N
558	2020-01-01 03:07:42	3	west	1	2	81.18	delivered	\N
559	2020-01-01 03:07:49	441	south	5	1	37.94	shipped	ring wrap fragile before
560	2020-01-01 03:08:46	248	south	7	1	16.32	delivered	\N
561	2020-01-01 03:09:06	37	east	41	1	8.78	delivered	\N
562	2020-01-01 03:09:41	8	north	31	1	26.88	delivered	\N
563	2020-01-01 03:09:42	162	west	3	3	59.56	delivered	\N
564	2020-01-01 03:09:54	38	east	79	1	48.00	delivered	\N
565	2020-01-01 03:10:54	176	north	94	3	65.85	delivered	\N
566	2020-01-01 03:10:54	186	south	1	1	81.18	shipped	wrap noon
567	2020-01-01 03:11:28	71	south	61	1	62.58	delivered	\N
568	2020-01-01 03:11:56	4	west	149	1	11.30	delivered	gate gate call gift noon
569	2020-01-01 03:12:43	6	islands	42	1	87.97	delivered	please ring
570	2020-01-01 03:13:07	163	west	17	5	88.22	delivered	\N
571	2020-01-01 03:14:15	172	coast	53	2	59.06	delivered	the call before please please fragile
572	2020-01-01 03:14:42	149	north	31	1	26.88	delivered	\N
573	2020-01-01 03:15:01	327	south	1	2	81.18	delivered	\N
574	2020-01-01 03:15:33	319	east	68	1	76.91	shipped	\N
575	2020-01-01 03:15:33	23	coast	19	3	66.60	delivered	\N
576	2020-01-01 03:15:42	344	south	6	1	27.13	delivered	side before noon before
577	2020-01-01 03:15:56	160	south	1	1	81.18	shipped	\N
578	2020-01-01 03:16:54	16	islands	3	1	59.56	shipped	gift noon door at
579	2020-01-01 03:17:13	38	east	44	2	66.35	shipped	\N
580	2020-01-01 03:17:22	27	south	27	4	70.12	delivered	\N
581	2020-01-01 03:17:22	323	coast	12	2	52.27	delivered	\N
582	2020-01-01 03:17:38	611	east	13	1	41.46	delivered	\N
583	2020-01-01 03:17:53	22	west	7	5	16.32	paid	\N
584	2020-01-01 03:18:02	1	south	37	3	52.02	delivered	\N
585	2020-01-01 03:18:53	116	south	25	3	91.74	delivered	\N
586	2020-01-01 03:18:55	106	south	5	1	37.94	delivered	\N
587	2020-01-01 03:19:10	414	north	1	3	81.18	delivered	\N
588	2020-01-01 03:19:19	307	islands	47	1	33.92	delivered	\N
589	2020-01-01 03:19:30	3	west	38	1	41.21	delivered	\N
590	2020-01-01 03:19:31	191	coast	1	2	81.18	delivered	\N
591	2020-01-01 03:20:34	116	south	14	4	30.65	delivered	\N
592	2020-01-01 03:20:38	364	east	21	1	44.98	delivered	\N
593	2020-01-01 03:21:23	544	islands	1	1	81.18	delivered	gift gift door side
594	2020-01-01 03:21:38	465	islands	68	1	76.91	delivered	\N
595	2020-01-01 03:22:37	373	east	30	1	37.69	delivered	\N
596	2020-01-01 03:22:41	14	coast	46	1	44.73	delivered	\N
597	2020-01-01 03:23:05	41	coast	27	1	70.12	delivered	\N
598	2020-01-01 03:23:45	371	south	143	2	76.16	shipped	\N
599	2020-01-01 03:23:57	21	west	60	2	73.39	delivered	\N
600	2020-01-01 03:23:57	74	west	4	1	48.75	delivered	\N
601	2020-01-01 03:24:14	45	south	28	5	59.31	delivered	\N
602	2020-01-01 03:24:20	144	east	49	2	12.30	shipped	\N
603	2020-01-01 03:24:55	5	coast	55	1	37.44	delivered	\N
604	2020-01-01 03:25:17	6	islands	1	2	81.18	shipped	\N
605	2020-01-01 03:26:27	93	coast	10	2	73.89	shipped	\N
606	2020-01-01 03:26:48	9	south	142	1	86.97	shipped	\N
607	2020-01-01 03:27:17	202	north	38	3	41.21	shipped	\N
608	2020-01-01 03:27:38	305	coast	1	1	81.18	delivered	\N
609	2020-01-01 03:27:38	26	north	19	2	66.60	paid	side fragile call
610	2020-01-01 03:27:39	57	west	107	3	15.32	delivered	\N
611	2020-01-01 03:27:40	113	islands	73	1	22.86	shipped	\N
612	2020-01-01 03:27:42	16	islands	50	1	91.49	shipped	\N
613	2020-01-01 03:28:21	492	islands	51	1	80.68	returned	\N
614	2020-01-01 03:28:44	153	west	19	1	66.60	delivered	\N
615	2020-01-01 03:28:44	517	coast	58	1	5.01	shipped	thanks thanks door gift
616	2020-01-01 03:28:49	107	south	8	5	5.51	returned	side door gift the noon
617	2020-01-01 03:29:05	227	islands	6	3	27.13	delivered	\N
618	2020-01-01 03:29:09	455	coast	91	1	8.28	delivered	\N
619	2020-01-01 03:29:32	32	coast	12	1	52.27	delivered	\N
620	2020-01-01 03:29:45	665	west	4	1	48.75	shipped	\N
621	2020-01-01 03:29:50	61	north	90	1	19.09	delivered	\N
622	2020-01-01 03:29:52	112	islands	34	1	84.45	shipped	\N
623	2020-01-01 03:29:53	139	islands	6	2	27.13	delivered	\N
624	2020-01-01 03:30:22	27	south	178	2	57.81	delivered	\N
625	2020-01-01 03:31:00	76	coast	61	1	62.58	delivered	\N
626	2020-01-01 03:31:03	327	south	12	1	52.27	delivered	gift the please wrap side at
627	2020-01-01 03:31:42	12	west	2	2	70.37	delivered	\N
628	2020-01-01 03:31:45	197	west	13	1	41.46	delivered	\N
629	2020-01-01 03:32:20	284	east	89	4	29.90	shipped	\N
630	2020-01-01 03:32:22	523	east	122	1	33.17	delivered	\N
631	2020-01-01 03:32:23	398	south	36	5	62.83	delivered	\N
632	2020-01-01 03:33:45	28	east	9	2	84.70	returned	\N
633	2020-01-01 03:34:09	594	west	6	1	27.13	returned	\N
634	2020-01-01 03:35:03	22	west	21	1	44.98	shipped	leave at
635	2020-01-01 03:35:04	497	west	82	1	15.57	delivered	\N
636	2020-01-01 03:35:35	466	north	58	2	5.01	delivered	\N
637	2020-01-01 03:35:50	71	south	45	1	55.54	delivered	\N
638	2020-01-01 03:35:56	55	east	31	2	26.88	delivered	\N
639	2020-01-01 03:35:56	413	north	76	3	80.43	delivered	\N
640	2020-01-01 03:36:04	188	east	119	3	65.60	delivered	\N
641	2020-01-01 03:36:07	580	islands	88	1	40.71	delivered	\N
642	2020-01-01 03:36:19	404	islands	8	2	5.51	delivered	thanks wrap leave
643	2020-01-01 03:36:32	468	south	15	5	19.84	delivered	\N
644	2020-01-01 03:36:38	109	west	165	1	18.34	delivered	\N
645	2020-01-01 03:36:41	462	west	7	2	16.32	returned	\N
646	2020-01-01 03:37:26	18	south	5	1	37.94	delivered	\N
647	2020-01-01 03:37:35	622	coast	67	1	87.72	delivered	\N
648	2020-01-01 03:37:40	1	south	123	1	22.36	delivered	\N
649	2020-01-01 03:38:49	131	north	17	1	88.22	delivered	\N
650	2020-01-01 03:39:07	543	coast	50	1	91.49	paid	\N
651	2020-01-01 03:39:08	380	south	1	1	81.18	shipped	\N
652	2020-01-01 03:39:09	306	islands	2	1	70.37	delivered	twice noon
653	2020-01-01 03:39:38	51	islands	15	1	19.84	delivered	\N
654	2020-01-01 03:39:41	237	north	6	3	27.13	delivered	the twice side call
655	2020-01-01 03:39:58	39	west	56	1	26.63	delivered	side before noon side fragile
656	2020-01-01 03:40:11	4	west	44	2	66.35	delivered	\N
657	2020-01-01 03:40:44	162	west	32	1	16.07	delivered	\N
658	2020-01-01 03:40:47	25	north	104	1	47.75	delivered	\N
659	2020-01-01 03:40:52	69	islands	170	2	54.29	delivered	\N
660	2020-01-01 03:40:52	708	east	98	3	22.61	delivered	fragile leave leave please at
661	2020-01-01 03:41:00	38	east	124	2	11.55	delivered	\N
662	2020-01-01 03:41:18	104	islands	48	2	23.11	delivered	\N
663	2020-01-01 03:41:26	248	south	95	1	55.04	delivered	\N
664	2020-01-01 03:41:34	558	east	64	1	30.15	delivered	\N
665	2020-01-01 03:42:31	144	east	39	1	30.40	shipped	gift twice wrap gate
666	2020-01-01 03:43:39	329	east	122	1	33.17	delivered	the twice door ring gate
667	2020-01-01 03:44:58	4	west	68	4	76.91	delivered	\N
668	2020-01-01 03:45:05	369	north	74	3	12.05	delivered	\N
669	2020-01-01 03:45:50	135	east	3	1	59.56	shipped	gate wrap twice gift
670	2020-01-01 03:46:30	659	islands	56	3	26.63	shipped	\N
671	2020-01-01 03:46:56	72	south	33	2	5.26	delivered	\N
672	2020-01-01 03:47:20	6	islands	40	1	19.59	delivered	\N
673	2020-01-01 03:48:08	126	east	11	3	63.08	delivered	\N
674	2020-01-01 03:48:11	119	west	158	1	4.01	returned	call at the
675	2020-01-01 03:48:19	25	north	8	2	5.51	delivered	\N
676	2020-01-01 03:48:29	524	west	20	2	55.79	delivered	\N
677	2020-01-01 03:48:30	293	east	53	1	59.06	shipped	\N
678	2020-01-01 03:48:46	197	west	137	1	51.02	delivered	\N
679	2020-01-01 03:49:25	94	coast	62	5	51.77	delivered	\N
680	2020-01-01 03:49:30	187	east	116	1	8.03	delivered	\N
681	2020-01-01 03:49:34	1	south	15	1	19.84	delivered	\N
682	2020-01-01 03:49:49	448	islands	38	1	41.21	delivered	\N
683	2020-01-01 03:50:34	10	south	44	2	66.35	delivered	\N
684	2020-01-01 03:50:39	378	north	94	2	65.85	shipped	\N
685	2020-01-01 03:50:46	3	west	151	1	79.68	delivered	\N
686	2020-01-01 03:51:06	182	coast	83	2	4.76	paid	\N
687	2020-01-01 03:51:37	12	west	23	1	23.36	shipped	at wrap before gate gate ring
688	2020-01-01 03:51:44	677	islands	1	1	81.18	shipped	\N
689	2020-01-01 03:52:02	34	north	15	1	19.84	delivered	\N
690	2020-01-01 03:52:20	350	islands	64	2	30.15	delivered	\N
691	2020-01-01 03:53:33	4	west	52	4	69.87	shipped	\N
692	2020-01-01 03:54:12	12	west	27	2	70.12	delivered	\N
693	2020-01-01 03:54:51	41	coast	91	2	8.28	delivered	\N
694	2020-01-01 03:55:09	10	south	19	1	66.60	delivered	\N
695	2020-01-01 03:55:10	481	coast	77	5	69.62	delivered	\N
696	2020-01-01 03:55:13	190	coast	94	1	65.85	delivered	\N
697	2020-01-01 03:55:35	19	south	90	2	19.09	shipped	\N
698	2020-01-01 03:55:56	533	west	9	1	84.70	delivered	\N
699	2020-01-01 03:55:59	116	south	112	1	51.27	delivered	\N
700	2020-01-01 03:56:17	157	islands	91	2	8.28	shipped	fragile twice call gift
701	2020-01-01 03:56:27	32	coast	1	1	81.18	delivered	\N
702	2020-01-01 03:56:41	642	islands	99	2	11.80	paid	\N
703	2020-01-01 03:56:44	236	islands	18	5	77.41	shipped	\N
704	2020-01-01 03:57:26	663	east	106	2	26.13	delivered	\N
705	2020-01-01 03:58:05	251	west	75	2	91.24	paid	\N
706	2020-01-01 03:58:19	215	west	139	1	29.40	shipped	\N
707	2020-01-01 03:59:14	353	south	8	1	5.51	delivered	\N
708	2020-01-01 03:59:41	3	west	59	2	84.20	delivered	\N
709	2020-01-01 03:59:42	383	west	52	1	69.87	delivered	\N
710	2020-01-01 04:00:22	576	east	2	3	70.37	delivered	\N
711	2020-01-01 04:00:34	473	coast	8	1	5.51	delivered	before please
712	2020-01-01 04:00:59	29	east	141	1	7.78	delivered	\N
713	2020-01-01 04:01:04	42	islands	46	1	44.73	shipped	\N
714	2020-01-01 04:01:20	200	islands	106	3	26.13	delivered	\N
715	2020-01-01 04:01:55	781	coast	5	1	37.94	delivered	\N
716	2020-01-01 04:02:09	108	east	14	2	30.65	delivered	\N
717	2020-01-01 04:02:16	330	west	61	3	62.58	delivered	\N
718	2020-01-01 04:02:41	656	west	35	3	73.64	delivered	call fragile at please ring
719	2020-01-01 04:02:54	200	islands	16	3	9.03	delivered	\N
720	2020-01-01 04:02:57	289	islands	19	1	66.60	shipped	gate call
721	2020-01-01 04:02:57	302	east	113	2	40.46	delivered	\N
722	2020-01-01 04:03:39	222	east	30	2	37.69	delivered	\N
723	2020-01-01 04:03:45	297	islands	121	1	43.98	delivered	\N
724	2020-01-01 04:04:51	85	coast	1	1	81.18	paid	\N
725	2020-01-01 04:04:54	109	west	4	3	48.75	delivered	wrap leave twice side at fragile
726	2020-01-01 04:06:00	226	coast	36	3	62.83	paid	gate noon the
727	2020-01-01 04:06:08	80	south	128	2	58.31	shipped	call please thanks please leave
728	2020-01-01 04:06:12	562	islands	22	1	34.17	shipped	\N
729	2020-01-01 04:06:55	3	west	5	1	37.94	shipped	\N
730	2020-01-01 04:07:34	675	coast	3	3	59.56	delivered	\N
731	2020-01-01 04:08:04	48	west	27	1	70.12	delivered	ring door the call wrap call
732	2020-01-01 04:08:18	609	south	37	1	52.02	delivered	\N
733	2020-01-01 04:08:59	470	east	18	1	77.41	delivered	at thanks gift before gift
734	2020-01-01 04:09:26	91	east	101	1	80.18	delivered	\N
735	2020-01-01 04:09:32	262	islands	77	2	69.62	paid	thanks door before door
736	2020-01-01 04:09:49	220	north	7	3	16.32	delivered	\N
737	2020-01-01 04:09:51	369	north	43	1	77.16	paid	\N
738	2020-01-01 04:10:02	100	west	145	1	54.54	paid	\N
739	2020-01-01 04:10:02	31	coast	101	3	80.18	delivered	ring wrap
740	2020-01-01 04:10:06	81	east	84	1	83.95	delivered	\N
741	2020-01-01 04:10:07	212	south	33	4	5.26	shipped	\N
742	2020-01-01 04:10:11	704	north	100	1	90.99	delivered	\N
743	2020-01-01 04:10:21	1	south	10	5	73.89	returned	\N
744	2020-01-01 04:10:58	89	south	21	3	44.98	delivered	\N
745	2020-01-01 04:11:34	13	west	39	1	30.40	delivered	\N
746	2020-01-01 04:11:44	71	south	33	1	5.26	delivered	\N
747	2020-01-01 04:12:20	23	coast	43	2	77.16	shipped	\N
748	2020-01-01 04:12:45	41	coast	146	4	43.73	delivered	\N
749	2020-01-01 04:12:56	279	coast	2	3	70.37	delivered	\N
750	2020-01-01 04:13:44	169	south	52	3	69.87	delivered	twice side door gate thanks gate
751	2020-01-01 04:14:26	88	north	95	1	55.04	delivered	\N
752	2020-01-01 04:14:43	34	north	171	3	43.48	delivered	\N
753	2020-01-01 04:15:13	354	south	12	1	52.27	delivered	\N
754	2020-01-01 04:15:51	352	north	69	1	66.10	delivered	\N
755	2020-01-01 04:16:14	167	north	2	1	70.37	delivered	call the
756	2020-01-01 04:16:47	685	islands	12	1	52.27	delivered	\N
757	2020-01-01 04:17:57	113	islands	33	1	5.26	shipped	fragile gate noon
758	2020-01-01 04:19:05	6	islands	101	1	80.18	delivered	\N
759	2020-01-01 04:19:15	22	west	2	4	70.37	shipped	\N
760	2020-01-01 04:19:55	588	islands	32	1	16.07	delivered	\N
761	2020-01-01 04:20:20	125	east	156	1	25.63	delivered	call ring door gift wrap side
762	2020-01-01 04:21:33	361	north	17	2	88.22	shipped	\N
763	2020-01-01 04:21:45	615	islands	29	2	48.50	delivered	\N
764	2020-01-01 04:22:06	320	east	3	1	59.56	shipped	\N
765	2020-01-01 04:22:07	64	east	158	1	4.01	delivered	\N
766	2020-01-01 04:22:56	64	east	36	4	62.83	shipped	\N
767	2020-01-01 04:23:19	24	islands	72	3	33.67	delivered	noon at at side
768	2020-01-01 04:23:23	308	north	187	3	50.52	delivered	gate noon call side
769	2020-01-01 04:23:23	457	islands	7	1	16.32	shipped	\N
770	2020-01-01 04:23:36	394	islands	59	3	84.20	delivered	\N
771	2020-01-01 04:24:05	85	coast	14	2	30.65	delivered	\N
772	2020-01-01 04:24:17	124	south	25	1	91.74	delivered	\N
773	2020-01-01 04:24:45	223	east	20	3	55.79	delivered	\N
774	2020-01-01 04:25:43	687	north	10	2	73.89	delivered	side side
775	2020-01-01 04:26:40	132	north	5	2	37.94	delivered	\N
776	2020-01-01 04:27:51	180	west	54	1	48.25	delivered	\N
777	2020-01-01 04:28:25	131	north	43	1	77.16	shipped	\N
778	2020-01-01 04:28:41	296	coast	19	1	66.60	delivered	twice the noon
779	2020-01-01 04:29:11	816	coast	17	5	88.22	delivered	please ring
780	2020-01-01 04:29:13	10	south	46	5	44.73	delivered	noon at wrap ring please
781	2020-01-01 04:29:36	315	islands	6	1	27.13	delivered	\N
782	2020-01-01 04:29:39	86	islands	33	2	5.26	delivered	\N
783	2020-01-01 04:29:50	137	coast	25	1	91.74	delivered	\N
784	2020-01-01 04:30:04	464	coast	175	2	90.24	shipped	noon leave the ring twice at
785	2020-01-01 04:30:14	293	east	43	2	77.16	delivered	the please
786	2020-01-01 04:31:10	309	south	24	1	12.55	shipped	\N
787	2020-01-01 04:32:08	315	islands	89	5	29.90	delivered	\N
788	2020-01-01 04:32:18	465	islands	53	4	59.06	delivered	\N
789	2020-01-01 04:32:34	102	coast	69	2	66.10	delivered	\N
790	2020-01-01 04:32:52	83	west	74	4	12.05	delivered	\N
791	2020-01-01 04:33:16	190	coast	1	1	81.18	delivered	\N
792	2020-01-01 04:33:42	18	south	55	1	37.44	delivered	\N
793	2020-01-01 04:33:54	496	east	128	1	58.31	delivered	\N
794	2020-01-01 04:34:52	138	coast	13	2	41.46	shipped	\N
795	2020-01-01 04:35:00	345	south	53	1	59.06	delivered	noon please door gate noon twice
796	2020-01-01 04:35:18	697	south	23	1	23.36	delivered	\N
797	2020-01-01 04:35:35	127	west	54	3	48.25	delivered	door noon call before
798	2020-01-01 04:35:58	323	coast	19	3	66.60	shipped	\N
799	2020-01-01 04:36:18	118	west	75	4	91.24	delivered	\N
800	2020-01-01 04:36:23	54	south	85	1	73.14	shipped	\N
801	2020-01-01 04:36:23	576	east	10	2	73.89	shipped	door noon twice twice door
802	2020-01-01 04:36:23	131	north	75	2	91.24	shipped	\N
803	2020-01-01 04:36:23	339	west	80	1	37.19	paid	\N
804	2020-01-01 04:37:06	211	north	3	3	59.56	delivered	leave leave
805	2020-01-01 04:37:41	9	south	3	1	59.56	delivered	\N
806	2020-01-01 04:37:57	209	islands	3	1	59.56	returned	\N
807	2020-01-01 04:38:24	524	west	4	1	48.75	shipped	\N
808	2020-01-01 04:38:36	1	south	149	1	11.30	delivered	gift leave the gate twice ring
809	2020-01-01 04:38:41	130	islands	161	5	61.58	delivered	\N
810	2020-01-01 04:39:19	49	coast	83	1	4.76	delivered	\N
811	2020-01-01 04:39:33	10	south	35	1	73.64	delivered	\N
812	2020-01-01 04:39:41	53	south	31	1	26.88	paid	side side door
813	2020-01-01 04:40:15	41	coast	99	1	11.80	delivered	\N
814	2020-01-01 04:40:17	544	islands	81	1	26.38	delivered	\N
815	2020-01-01 04:40:54	79	north	43	2	77.16	delivered	\N
816	2020-01-01 04:40:58	206	west	43	4	77.16	shipped	\N
817	2020-01-01 04:41:30	253	islands	112	1	51.27	delivered	\N
818	2020-01-01 04:41:47	183	islands	4	1	48.75	delivered	gate twice before thanks the
819	2020-01-01 04:41:52	589	islands	98	1	22.61	delivered	the side the call door
820	2020-01-01 04:42:01	87	north	66	1	8.53	delivered	\N
821	2020-01-01 04:43:15	148	islands	35	1	73.64	paid	\N
822	2020-01-01 04:43:20	175	north	56	1	26.63	delivered	\N
823	2020-01-01 04:43:40	289	islands	124	2	11.55	delivered	\N
824	2020-01-01 04:43:57	358	coast	124	1	11.55	returned	\N
825	2020-01-01 04:44:14	88	north	81	1	26.38	delivered	\N
826	2020-01-01 04:44:37	574	south	23	1	23.36	delivered	\N
827	2020-01-01 04:44:37	78	north	16	2	9.03	paid	\N
828	2020-01-01 04:44:51	18	south	44	1	66.35	delivered	\N
829	2020-01-01 04:45:12	438	islands	43	2	77.16	paid	\N
830	2020-01-01 04:45:24	77	islands	39	1	30.40	delivered	\N
831	2020-01-01 04:45:26	418	west	94	3	65.85	shipped	\N
832	2020-01-01 04:45:29	138	coast	22	2	34.17	delivered	\N
833	2020-01-01 04:46:18	481	coast	51	1	80.68	delivered	\N
834	2020-01-01 04:46:21	35	north	22	1	34.17	paid	\N
835	2020-01-01 04:46:29	458	north	9	2	84.70	delivered	\N
836	2020-01-01 04:47:27	217	coast	19	1	66.60	delivered	\N
837	2020-01-01 04:47:37	257	south	160	2	72.39	delivered	before twice gift call door before
838	2020-01-01 04:47:37	39	west	40	1	19.59	delivered	\N
839	2020-01-01 04:48:16	41	coast	6	1	27.13	shipped	\N
840	2020-01-01 04:48:21	97	north	80	2	37.19	shipped	\N
841	2020-01-01 04:49:05	250	west	112	5	51.27	shipped	\N
842	2020-01-01 04:49:35	104	islands	19	3	66.60	delivered	\N
843	2020-01-01 04:50:08	123	north	15	1	19.84	delivered	door wrap
844	2020-01-01 04:51:00	25	north	43	1	77.16	delivered	\N
845	2020-01-01 04:51:01	361	north	4	1	48.75	paid	\N
846	2020-01-01 04:52:08	30	west	50	1	91.49	shipped	thanks please thanks please side
847	2020-01-01 04:53:16	20	east	124	1	11.55	delivered	\N
848	2020-01-01 04:53:48	219	north	97	4	33.42	shipped	before gate twice twice door twice
849	2020-01-01 04:53:48	55	east	31	2	26.88	delivered	\N
850	2020-01-01 04:53:48	463	coast	50	4	91.49	delivered	noon gate noon noon
851	2020-01-01 04:54:11	44	north	141	1	7.78	delivered	\N
852	2020-01-01 04:55:30	78	north	156	3	25.63	delivered	\N
853	2020-01-01 04:55:35	48	west	49	1	12.30	delivered	before gift please at
854	2020-01-01 04:55:58	415	south	3	1	59.56	delivered	\N
855	2020-01-01 04:56:01	432	north	96	4	44.23	shipped	\N
856	2020-01-01 04:56:14	442	south	181	1	25.38	delivered	\N
857	2020-01-01 04:56:46	363	south	34	4	84.45	delivered	\N
858	2020-01-01 04:56:48	16	islands	25	2	91.74	returned	\N
859	2020-01-01 04:57:08	40	coast	82	1	15.57	delivered	wrap leave
860	2020-01-01 04:57:19	18	south	72	1	33.67	shipped	\N
861	2020-01-01 04:57:38	463	coast	26	2	80.93	delivered	\N
862	2020-01-01 04:57:43	351	islands	15	1	19.84	delivered	call wrap gift side twice
863	2020-01-01 04:58:35	2	east	182	1	14.57	delivered	\N
864	2020-01-01 04:59:03	146	coast	12	2	52.27	shipped	\N
865	2020-01-01 04:59:03	137	coast	53	1	59.06	shipped	\N
866	2020-01-01 04:59:04	35	north	123	1	22.36	shipped	\N
867	2020-01-01 04:59:28	572	north	28	2	59.31	delivered	\N
868	2020-01-01 05:00:03	27	south	8	3	5.51	delivered	\N
869	2020-01-01 05:00:03	252	coast	3	3	59.56	delivered	gift gift noon fragile
870	2020-01-01 05:00:47	333	islands	87	2	51.52	delivered	\N
871	2020-01-01 05:00:51	58	coast	109	1	83.70	delivered	\N
872	2020-01-01 05:01:20	581	north	53	3	59.06	shipped	\N
873	2020-01-01 05:02:28	164	coast	68	1	76.91	delivered	wrap side
874	2020-01-01 05:03:14	66	west	23	3	23.36	shipped	\N
875	2020-01-01 05:03:34	84	coast	52	1	69.87	delivered	gate wrap at call
876	2020-01-01 05:03:53	176	north	142	2	86.97	delivered	\N
877	2020-01-01 05:04:22	133	south	77	1	69.62	delivered	\N
878	2020-01-01 05:04:30	436	west	83	2	4.76	delivered	\N
879	2020-01-01 05:04:34	237	north	121	1	43.98	shipped	\N
880	2020-01-01 05:04:41	134	east	42	1	87.97	shipped	\N
881	2020-01-01 05:05:13	107	south	121	2	43.98	shipped	before twice door twice wrap wrap
882	2020-01-01 05:05:22	292	south	116	2	8.03	shipped	\N
883	2020-01-01 05:05:36	158	north	135	3	72.64	delivered	twice before call
884	2020-01-01 05:05:36	32	coast	63	2	40.96	delivered	\N
885	2020-01-01 05:05:45	69	islands	66	1	8.53	shipped	\N
886	2020-01-01 05:05:48	292	south	67	1	87.72	delivered	\N
887	2020-01-01 05:06:20	258	east	108	1	4.51	delivered	\N
888	2020-01-01 05:06:37	223	east	9	3	84.70	delivered	\N
889	2020-01-01 05:06:43	97	north	40	1	19.59	delivered	\N
890	2020-01-01 05:07:28	47	east	42	1	87.97	paid	\N
891	2020-01-01 05:07:28	798	west	2	1	70.37	returned	gate side wrap
892	2020-01-01 05:07:38	228	north	25	1	91.74	delivered	\N
893	2020-01-01 05:08:28	596	coast	7	1	16.32	delivered	\N
894	2020-01-01 05:08:42	238	north	7	1	16.32	delivered	\N
895	2020-01-01 05:09:02	74	west	6	1	27.13	delivered	\N
896	2020-01-01 05:09:02	60	islands	8	2	5.51	delivered	\N
897	2020-01-01 05:09:34	166	islands	60	1	73.39	delivered	\N
898	2020-01-01 05:09:41	435	east	106	1	26.13	delivered	\N
899	2020-01-01 05:09:57	215	west	2	1	70.37	delivered	\N
900	2020-01-01 05:10:51	308	north	32	1	16.07	delivered	\N
901	2020-01-01 05:11:15	142	south	55	1	37.44	delivered	\N
902	2020-01-01 05:12:10	315	islands	11	1	63.08	delivered	\N
903	2020-01-01 05:12:17	160	south	94	1	65.85	delivered	\N
904	2020-01-01 05:12:28	268	west	72	2	33.67	delivered	\N
905	2020-01-01 05:12:57	191	coast	8	2	5.51	delivered	\N
906	2020-01-01 05:12:59	356	west	2	3	70.37	returned	\N
907	2020-01-01 05:13:15	649	coast	20	1	55.79	delivered	\N
908	2020-01-01 05:13:15	139	islands	17	2	88.22	delivered	\N
909	2020-01-01 05:14:02	204	south	3	4	59.56	delivered	call side wrap
910	2020-01-01 05:14:39	251	west	27	3	70.12	delivered	\N
911	2020-01-01 05:15:13	368	islands	134	1	83.45	shipped	ring fragile noon fragile wrap fragile
912	2020-01-01 05:15:57	39	west	40	1	19.59	delivered	at gift at side thanks
913	2020-01-01 05:15:57	28	east	51	2	80.68	delivered	\N
914	2020-01-01 05:16:09	54	south	49	1	12.30	shipped	\N
915	2020-01-01 05:16:27	224	west	61	3	62.58	delivered	\N
916	2020-01-01 05:16:27	10	south	57	2	15.82	returned	\N
917	2020-01-01 05:17:10	215	west	46	1	44.73	delivered	\N
918	2020-01-01 05:18:21	295	west	34	4	84.45	delivered	the before please wrap ring ring
919	2020-01-01 05:18:21	11	east	117	1	87.22	returned	\N
920	2020-01-01 05:18:34	316	north	2	1	70.37	delivered	\N
921	2020-01-01 05:18:38	323	coast	4	2	48.75	shipped	\N
922	2020-01-01 05:18:52	676	coast	19	2	66.60	delivered	\N
923	2020-01-01 05:19:21	60	islands	86	4	62.33	delivered	\N
924	2020-01-01 05:20:07	33	islands	5	1	37.94	delivered	\N
925	2020-01-01 05:20:27	162	west	119	2	65.60	delivered	noon call
926	2020-01-01 05:20:39	62	south	60	1	73.39	delivered	\N
927	2020-01-01 05:21:04	22	west	62	1	51.77	delivered	please twice twice the call
928	2020-01-01 05:21:26	181	coast	51	1	80.68	returned	\N
929	2020-01-01 05:21:54	533	west	7	2	16.32	delivered	\N
930	2020-01-01 05:23:00	182	coast	29	3	48.50	delivered	\N
931	2020-01-01 05:23:21	26	north	2	1	70.37	delivered	ring twice
932	2020-01-01 05:23:55	220	north	38	1	41.21	paid	\N
933	2020-01-01 05:24:02	523	east	75	1	91.24	shipped	\N
934	2020-01-01 05:24:38	762	west	68	2	76.91	delivered	\N
935	2020-01-01 05:25:21	118	west	173	1	21.86	returned	\N
936	2020-01-01 05:25:30	158	north	53	1	59.06	delivered	\N
937	2020-01-01 05:25:35	205	east	87	1	51.52	shipped	\N
938	2020-01-01 05:26:01	91	east	12	1	52.27	delivered	\N
939	2020-01-01 05:26:44	374	west	91	3	8.28	delivered	\N
940	2020-01-01 05:27:38	154	west	18	3	77.41	delivered	\N
941	2020-01-01 05:28:05	1	south	94	2	65.85	delivered	\N
942	2020-01-01 05:29:07	21	west	42	2	87.97	delivered	side call the
943	2020-01-01 05:29:15	90	east	125	4	90.74	shipped	\N
944	2020-01-01 05:29:20	222	east	13	1	41.46	shipped	\N
945	2020-01-01 05:29:23	490	coast	71	1	44.48	delivered	\N
946	2020-01-01 05:29:34	123	north	86	1	62.33	delivered	\N
947	2020-01-01 05:29:47	93	coast	4	1	48.75	delivered	\N
948	2020-01-01 05:30:25	55	east	5	1	37.94	delivered	\N
949	2020-01-01 05:30:52	49	coast	53	1	59.06	returned	\N
950	2020-01-01 05:31:00	412	islands	4	1	48.75	paid	\N
951	2020-01-01 05:31:11	80	south	70	3	55.29	delivered	\N
952	2020-01-01 05:31:29	286	west	119	1	65.60	delivered	\N
953	2020-01-01 05:32:10	174	islands	19	3	66.60	delivered	\N
954	2020-01-01 05:32:22	68	islands	56	2	26.63	delivered	gate before
955	2020-01-01 05:32:23	388	north	18	1	77.41	delivered	\N
956	2020-01-01 05:32:32	361	north	38	2	41.21	delivered	\N
957	2020-01-01 05:33:27	129	coast	64	1	30.15	shipped	\N
958	2020-01-01 05:33:49	99	east	107	2	15.32	paid	\N
959	2020-01-01 05:33:50	242	west	1	4	81.18	paid	\N
960	2020-01-01 05:34:25	435	east	92	1	87.47	delivered	\N
961	2020-01-01 05:34:36	320	east	18	3	77.41	shipped	\N
962	2020-01-01 05:34:52	105	north	81	2	26.38	delivered	noon noon at noon
963	2020-01-01 05:35:01	28	east	21	2	44.98	delivered	door before twice twice ring
964	2020-01-01 05:35:01	124	south	14	2	30.65	delivered	\N
965	2020-01-01 05:35:03	42	islands	5	4	37.94	delivered	\N
966	2020-01-01 05:35:16	370	north	3	1	59.56	shipped	door gift wrap gift the
967	2020-01-01 05:35:42	7	islands	67	1	87.72	delivered	\N
968	2020-01-01 05:35:43	71	south	50	3	91.49	delivered	\N
969	2020-01-01 05:35:45	41	coast	132	1	15.07	delivered	\N
970	2020-01-01 05:35:47	616	north	116	1	8.03	shipped	\N
971	2020-01-01 05:36:12	112	islands	86	1	62.33	delivered	\N
972	2020-01-01 05:36:29	1	south	31	3	26.88	delivered	\N
973	2020-01-01 05:37:41	423	north	6	3	27.13	delivered	door twice before side
974	2020-01-01 05:37:43	39	west	18	1	77.41	shipped	\N
975	2020-01-01 05:37:52	452	east	55	1	37.44	delivered	\N
976	2020-01-01 05:38:16	33	islands	62	1	51.77	delivered	\N
977	2020-01-01 05:39:11	207	west	65	1	19.34	delivered	\N
978	2020-01-01 05:39:24	342	islands	17	1	88.22	delivered	\N
979	2020-01-01 05:39:41	650	islands	14	1	30.65	delivered	\N
980	2020-01-01 05:40:23	363	south	8	2	5.51	delivered	\N
981	2020-01-01 05:40:35	479	east	69	1	66.10	delivered	\N
982	2020-01-01 05:41:07	537	north	26	1	80.93	shipped	\N
983	2020-01-01 05:41:32	230	south	5	1	37.94	delivered	\N
984	2020-01-01 05:41:37	104	islands	10	3	73.89	delivered	\N
985	2020-01-01 05:41:40	700	west	120	3	54.79	shipped	\N
986	2020-01-01 05:41:49	130	islands	75	1	91.24	shipped	\N
987	2020-01-01 05:42:36	702	coast	23	2	23.36	shipped	\N
988	2020-01-01 05:42:41	144	east	32	4	16.07	returned	\N
989	2020-01-01 05:43:36	59	islands	41	3	8.78	returned	\N
990	2020-01-01 05:44:01	25	north	67	1	87.72	delivered	ring noon leave side thanks
991	2020-01-01 05:44:14	21	west	69	2	66.10	shipped	\N
992	2020-01-01 05:45:09	222	east	87	1	51.52	delivered	the at door call gift side
993	2020-01-01 05:45:15	82	east	81	1	26.38	delivered	\N
994	2020-01-01 05:45:42	130	islands	123	1	22.36	delivered	\N
995	2020-01-01 05:46:54	381	east	35	1	73.64	delivered	at twice thanks fragile leave at
996	2020-01-01 05:47:48	464	coast	3	3	59.56	delivered	gate before side gate fragile side
997	2020-01-01 05:48:07	330	west	170	1	54.29	delivered	\N
998	2020-01-01 05:49:10	9	south	11	1	63.08	delivered	\N
999	2020-01-01 05:49:18	520	north	14	1	30.65	delivered	\N
1000	2020-01-01 05:50:10	8	north	72	1	33.67	delivered	\N
1001	2020-01-01 05:50:21	132	north	97	1	33.42	returned	\N
1002	2020-01-01 05:50:22	14	coast	54	1	48.25	shipped	\N
1003	2020-01-01 05:50:42	236	islands	160	5	72.39	delivered	\N
1004	2020-01-01 05:51:18	136	west	6	1	27.13	shipped	\N
1005	2020-01-01 05:51:56	575	east	28	1	59.31	delivered	\N
1006	2020-01-01 05:51:58	37	east	12	1	52.27	delivered	\N
1007	2020-01-01 05:53:00	105	north	12	3	52.27	shipped	\N
1008	2020-01-01 05:54:19	66	west	24	3	12.55	delivered	\N
1009	2020-01-01 05:54:49	7	islands	150	1	90.49	delivered	\N
1010	2020-01-01 05:54:58	134	east	93	2	76.66	delivered	\N
1011	2020-01-01 05:54:59	219	north	26	1	80.93	delivered	\N
1012	2020-01-01 05:55:29	209	islands	18	2	77.41	delivered	ring wrap
1013	2020-01-01 05:55:29	572	north	23	1	23.36	delivered	\N
1014	2020-01-01 05:55:44	16	islands	30	1	37.69	delivered	\N
1015	2020-01-01 05:55:48	94	coast	23	4	23.36	delivered	\N
1016	2020-01-01 05:55:49	294	west	1	3	81.18	shipped	\N
1017	2020-01-01 05:56:22	137	coast	120	2	54.79	delivered	\N
1018	2020-01-01 05:56:33	159	south	133	2	4.26	delivered	call gate
1019	2020-01-01 05:56:34	10	south	3	1	59.56	paid	noon leave call gate please side
1020	2020-01-01 05:57:09	45	south	48	1	23.11	delivered	\N
1021	2020-01-01 05:57:38	301	south	73	3	22.86	shipped	\N
1022	2020-01-01 05:57:41	605	coast	18	1	77.41	delivered	\N
1023	2020-01-01 05:57:41	126	east	11	1	63.08	delivered	\N
1024	2020-01-01 05:57:41	11	east	1	1	81.18	shipped	\N
1025	2020-01-01 05:58:41	112	islands	41	1	8.78	paid	\N
1026	2020-01-01 05:59:25	589	islands	13	3	41.46	delivered	\N
1027	2020-01-01 06:00:03	124	south	14	1	30.65	delivered	\N
1028	2020-01-01 06:00:26	51	islands	94	1	65.85	shipped	wrap leave noon
1029	2020-01-01 06:01:09	685	islands	98	4	22.61	delivered	\N
1030	2020-01-01 06:01:18	152	east	11	1	63.08	delivered	\N
1031	2020-01-01 06:01:22	94	coast	65	1	19.34	delivered	side please gate
1032	2020-01-01 06:01:22	98	south	20	1	55.79	delivered	\N
1033	2020-01-01 06:01:34	164	coast	67	3	87.72	shipped	\N
1034	2020-01-01 06:02:02	283	south	57	1	15.82	delivered	\N
1035	2020-01-01 06:02:04	43	north	147	1	32.92	delivered	the fragile gift
1036	2020-01-01 06:02:09	358	coast	57	2	15.82	delivered	\N
1037	2020-01-01 06:03:10	494	south	65	3	19.34	delivered	\N
1038	2020-01-01 06:03:46	696	north	40	3	19.59	delivered	\N
1039	2020-01-01 06:03:59	798	west	17	1	88.22	delivered	\N
1040	2020-01-01 06:04:42	107	south	47	1	33.92	shipped	\N
1041	2020-01-01 06:04:57	91	east	133	2	4.26	delivered	\N
1042	2020-01-01 06:05:34	5	coast	15	1	19.84	delivered	\N
1043	2020-01-01 06:05:37	2	east	26	1	80.93	delivered	\N
1044	2020-01-01 06:05:49	622	coast	44	1	66.35	delivered	\N
1045	2020-01-01 06:06:23	539	south	37	1	52.02	delivered	\N
1046	2020-01-01 06:07:14	558	east	14	1	30.65	returned	\N
1047	2020-01-01 06:07:51	3	west	17	1	88.22	delivered	\N
1048	2020-01-01 06:07:52	219	north	21	1	44.98	shipped	\N
1049	2020-01-01 06:08:20	391	west	4	1	48.75	delivered	\N
1050	2020-01-01 06:08:56	803	south	21	2	44.98	delivered	thanks leave ring fragile twice
1051	2020-01-01 06:08:58	557	south	58	3	5.01	delivered	\N
1052	2020-01-01 06:09:19	447	islands	17	1	88.22	delivered	\N
1053	2020-01-01 06:09:22	460	south	2	1	70.37	shipped	\N
1054	2020-01-01 06:09:41	805	east	48	1	23.11	shipped	\N
1055	2020-01-01 06:09:50	334	north	26	1	80.93	delivered	\N
1056	2020-01-01 06:09:52	53	south	79	2	48.00	delivered	\N
1057	2020-01-01 06:09:56	305	coast	126	1	79.93	delivered	\N
1058	2020-01-01 06:09:56	85	coast	85	2	73.14	delivered	\N
1059	2020-01-01 06:10:58	673	east	1	1	81.18	delivered	\N
1060	2020-01-01 06:11:42	8	north	52	1	69.87	delivered	\N
1061	2020-01-01 06:12:42	79	north	92	1	87.47	paid	\N
1062	2020-01-01 06:13:26	371	south	48	2	23.11	shipped	\N
1063	2020-01-01 06:13:56	545	islands	19	1	66.60	shipped	ring the the
1064	2020-01-01 06:15:03	284	east	27	1	70.12	delivered	\N
1065	2020-01-01 06:15:23	47	east	1	1	81.18	delivered	\N
1066	2020-01-01 06:15:47	292	south	47	2	33.92	delivered	\N
1067	2020-01-01 06:15:47	198	west	57	4	15.82	paid	\N
1068	2020-01-01 06:16:44	22	west	32	1	16.07	shipped	\N
1069	2020-01-01 06:16:54	497	west	45	1	55.54	shipped	\N
1070	2020-01-01 06:17:52	345	south	21	1	44.98	delivered	\N
1071	2020-01-01 06:18:10	39	west	9	1	84.70	delivered	\N
1072	2020-01-01 06:18:26	153	west	4	1	48.75	delivered	wrap call ring please
1073	2020-01-01 06:18:52	41	coast	28	1	59.31	delivered	twice wrap door gate
1074	2020-01-01 06:18:59	41	coast	95	2	55.04	delivered	\N
1075	2020-01-01 06:19:14	38	east	36	1	62.83	delivered	\N
1076	2020-01-01 06:20:17	47	east	62	1	51.77	delivered	\N
1077	2020-01-01 06:20:28	150	south	83	1	4.76	delivered	gate at wrap side call call
1078	2020-01-01 06:20:35	76	coast	105	1	36.94	delivered	ring door door please
1079	2020-01-01 06:21:43	254	islands	62	1	51.77	delivered	\N
1080	2020-01-01 06:21:44	48	west	12	5	52.27	paid	\N
1081	2020-01-01 06:21:55	161	east	9	1	84.70	shipped	\N
1082	2020-01-01 06:22:20	95	islands	51	1	80.68	delivered	\N
1083	2020-01-01 06:22:36	117	east	7	2	16.32	delivered	\N
1084	2020-01-01 06:23:51	250	west	34	2	84.45	returned	\N
1085	2020-01-01 06:23:55	270	coast	35	3	73.64	delivered	gift the
1086	2020-01-01 06:24:19	356	west	1	1	81.18	paid	\N
1087	2020-01-01 06:24:39	476	north	66	1	8.53	delivered	\N
1088	2020-01-01 06:25:14	72	south	4	1	48.75	delivered	\N
1089	2020-01-01 06:25:16	701	west	77	2	69.62	delivered	\N
1090	2020-01-01 06:25:48	355	east	23	1	23.36	delivered	\N
1091	2020-01-01 06:26:04	630	west	95	1	55.04	delivered	\N
1092	2020-01-01 06:26:29	72	south	15	2	19.84	delivered	\N
1093	2020-01-01 06:27:52	186	south	1	1	81.18	delivered	\N
1094	2020-01-01 06:28:13	121	islands	158	4	4.01	shipped	\N
1095	2020-01-01 06:29:17	216	west	1	3	81.18	delivered	\N
1096	2020-01-01 06:29:24	516	coast	2	2	70.37	delivered	\N
1097	2020-01-01 06:29:35	364	east	38	1	41.21	shipped	thanks at call twice
1098	2020-01-01 06:29:47	229	north	86	3	62.33	delivered	\N
1099	2020-01-01 06:31:00	85	coast	15	4	19.84	delivered	call call the at door leave
1100	2020-01-01 06:31:30	277	west	33	2	5.26	delivered	\N
1101	2020-01-01 06:31:46	134	east	31	1	26.88	paid	\N
1102	2020-01-01 06:31:52	223	east	58	1	5.01	paid	\N
1103	2020-01-01 06:32:14	306	islands	63	2	40.96	delivered	twice thanks
1104	2020-01-01 06:33:09	55	east	6	1	27.13	delivered	at the leave fragile noon at
1105	2020-01-01 06:33:10	38	east	95	1	55.04	delivered	\N
1106	2020-01-01 06:34:12	100	west	50	3	91.49	delivered	\N
1107	2020-01-01 06:34:27	3	west	3	1	59.56	delivered	\N
1108	2020-01-01 06:34:38	73	east	42	1	87.97	shipped	\N
1109	2020-01-01 06:35:18	197	west	21	5	44.98	delivered	please wrap call before call ring
1110	2020-01-01 06:35:47	331	coast	21	1	44.98	shipped	\N
1111	2020-01-01 06:36:01	274	south	11	1	63.08	paid	\N
1112	2020-01-01 06:36:21	509	islands	20	1	55.79	shipped	\N
1113	2020-01-01 06:37:32	323	coast	20	1	55.79	delivered	\N
1114	2020-01-01 06:38:02	243	coast	3	1	59.56	delivered	ring twice at door noon
1115	2020-01-01 06:38:27	384	coast	78	1	58.81	shipped	at thanks please
1116	2020-01-01 06:38:42	497	west	51	1	80.68	delivered	\N
1117	2020-01-01 06:38:55	25	north	65	1	19.34	shipped	\N
1118	2020-01-01 06:39:01	125	east	2	3	70.37	delivered	\N
1119	2020-01-01 06:39:04	411	coast	15	4	19.84	delivered	\N
1120	2020-01-01 06:39:40	53	south	128	1	58.31	delivered	fragile before gift before
1121	2020-01-01 06:40:01	20	east	17	2	88.22	returned	\N
1122	2020-01-01 06:40:03	33	islands	16	1	9.03	paid	\N
1123	2020-01-01 06:40:03	46	east	63	1	40.96	delivered	\N
1124	2020-01-01 06:40:03	585	west	47	2	33.92	delivered	call gate wrap
1125	2020-01-01 06:40:11	254	islands	143	3	76.16	delivered	\N
1126	2020-01-01 06:40:21	17	north	2	1	70.37	delivered	\N
1127	2020-01-01 06:40:31	282	north	42	1	87.97	delivered	call door noon door
1128	2020-01-01 06:40:47	160	south	117	1	87.22	delivered	\N
1129	2020-01-01 06:41:21	19	south	138	1	40.21	delivered	\N
1130	2020-01-01 06:42:03	151	south	4	1	48.75	delivered	\N
1131	2020-01-01 06:42:07	56	west	2	1	70.37	delivered	noon call ring fragile
1132	2020-01-01 06:42:13	484	north	8	2	5.51	delivered	\N
1133	2020-01-01 06:42:30	299	north	168	4	75.91	delivered	gate leave side at
1134	2020-01-01 06:43:03	329	east	13	3	41.46	delivered	\N
1135	2020-01-01 06:43:09	62	south	124	1	11.55	delivered	\N
1136	2020-01-01 06:44:03	3	west	7	1	16.32	delivered	\N
1137	2020-01-01 06:44:03	381	east	144	3	65.35	shipped	\N
1138	2020-01-01 06:44:31	613	coast	37	2	52.02	delivered	leave gate
1139	2020-01-01 06:45:39	180	west	56	2	26.63	returned	\N
1140	2020-01-01 06:45:39	2	east	158	2	4.01	delivered	\N
1141	2020-01-01 06:45:57	361	north	35	1	73.64	delivered	\N
1142	2020-01-01 06:46:15	198	west	3	3	59.56	delivered	\N
1143	2020-01-01 06:46:25	474	islands	52	1	69.87	shipped	\N
1144	2020-01-01 06:47:01	172	coast	47	1	33.92	delivered	\N
1145	2020-01-01 06:47:59	491	islands	71	1	44.48	delivered	\N
1146	2020-01-01 06:48:18	614	coast	59	1	84.20	shipped	\N
1147	2020-01-01 06:48:23	133	south	69	3	66.10	shipped	\N
1148	2020-01-01 06:49:23	416	east	27	3	70.12	delivered	\N
1149	2020-01-01 06:49:29	390	east	11	2	63.08	delivered	please the leave call thanks
1150	2020-01-01 06:49:39	119	west	121	2	43.98	delivered	\N
1151	2020-01-01 06:49:48	116	south	54	2	48.25	delivered	\N
1152	2020-01-01 06:49:54	29	east	1	4	81.18	delivered	\N
1153	2020-01-01 06:50:10	190	coast	25	1	91.74	shipped	\N
1154	2020-01-01 06:50:27	341	islands	45	1	55.54	delivered	\N
1155	2020-01-01 06:51:26	574	south	92	1	87.47	delivered	\N
1156	2020-01-01 06:51:42	32	coast	5	1	37.94	delivered	ring ring
1157	2020-01-01 06:52:02	110	west	21	1	44.98	delivered	\N
1158	2020-01-01 06:52:47	709	west	10	2	73.89	delivered	\N
1159	2020-01-01 06:53:29	466	north	86	4	62.33	shipped	\N
1160	2020-01-01 06:54:14	256	south	1	3	81.18	delivered	call twice at thanks fragile gate
1161	2020-01-01 06:54:19	761	east	57	1	15.82	delivered	\N
1162	2020-01-01 06:55:33	657	coast	3	2	59.56	delivered	\N
1163	2020-01-01 06:56:04	89	south	3	2	59.56	delivered	noon twice call noon
1164	2020-01-01 06:57:21	396	north	53	1	59.06	delivered	\N
1165	2020-01-01 06:57:55	607	north	16	1	9.03	delivered	noon the
1166	2020-01-01 06:57:55	137	coast	18	3	77.41	delivered	\N
1167	2020-01-01 06:58:27	331	coast	1	1	81.18	delivered	\N
1168	2020-01-01 06:58:37	202	north	96	1	44.23	delivered	\N
1169	2020-01-01 06:59:29	207	west	1	3	81.18	delivered	\N
1170	2020-01-01 07:00:23	47	east	23	2	23.36	delivered	\N
1171	2020-01-01 07:00:37	315	islands	46	1	44.73	delivered	\N
1172	2020-01-01 07:01:21	138	coast	66	1	8.53	delivered	\N
1173	2020-01-01 07:01:54	402	coast	132	4	15.07	delivered	\N
1174	2020-01-01 07:02:31	224	west	108	1	4.51	delivered	\N
1175	2020-01-01 07:02:49	268	west	57	1	15.82	delivered	\N
1176	2020-01-01 07:02:54	538	south	93	1	76.66	delivered	\N
1177	2020-01-01 07:03:20	422	north	26	4	80.93	delivered	at please gate
1178	2020-01-01 07:03:52	351	islands	8	1	5.51	delivered	fragile door leave noon wrap side
1179	2020-01-01 07:04:25	148	islands	95	1	55.04	delivered	thanks before side
1180	2020-01-01 07:04:27	19	south	68	3	76.91	delivered	\N
1181	2020-01-01 07:04:31	266	south	102	2	69.37	shipped	thanks noon leave door please
1182	2020-01-01 07:04:37	679	north	8	1	5.51	delivered	gift leave before fragile
1183	2020-01-01 07:04:39	29	east	42	5	87.97	delivered	leave wrap noon
1184	2020-01-01 07:04:54	3	west	46	4	44.73	delivered	\N
1185	2020-01-01 07:05:00	102	coast	18	2	77.41	delivered	ring leave twice gate leave
1186	2020-01-01 07:05:09	188	east	5	1	37.94	shipped	\N
1187	2020-01-01 07:05:14	97	north	13	1	41.46	delivered	\N
1188	2020-01-01 07:06:20	12	west	144	1	65.35	shipped	\N
1189	2020-01-01 07:06:52	180	west	53	1	59.06	delivered	\N
1190	2020-01-01 07:06:57	460	south	10	1	73.89	delivered	\N
1191	2020-01-01 07:07:19	89	south	38	2	41.21	delivered	\N
1192	2020-01-01 07:07:27	483	islands	17	3	88.22	delivered	\N
1193	2020-01-01 07:08:12	4	west	12	1	52.27	delivered	\N
1194	2020-01-01 07:08:14	418	west	64	1	30.15	delivered	\N
1195	2020-01-01 07:08:35	286	west	122	1	33.17	shipped	\N
1196	2020-01-01 07:09:05	130	islands	34	2	84.45	delivered	\N
1197	2020-01-01 07:09:12	7	islands	11	1	63.08	shipped	\N
1198	2020-01-01 07:09:28	565	south	18	2	77.41	returned	\N
1199	2020-01-01 07:09:28	79	north	32	1	16.07	delivered	thanks gate ring leave ring
1200	2020-01-01 07:09:54	363	south	68	1	76.91	returned	\N
1201	2020-01-01 07:10:07	64	east	50	1	91.49	delivered	gift side please twice twice
1202	2020-01-01 07:11:09	2	east	51	3	80.68	delivered	\N
1203	2020-01-01 07:11:32	148	islands	68	1	76.91	delivered	gift before
1204	2020-01-01 07:11:55	100	west	86	3	62.33	delivered	door door at side noon thanks
1205	2020-01-01 07:13:16	253	islands	3	1	59.56	delivered	side side twice wrap thanks twice
1206	2020-01-01 07:13:41	178	east	13	1	41.46	delivered	\N
1207	2020-01-01 07:14:45	543	coast	76	2	80.43	returned	call gate the
1208	2020-01-01 07:15:18	12	west	82	1	15.57	paid	\N
1209	2020-01-01 07:15:54	107	south	32	1	16.07	delivered	\N
1210	2020-01-01 07:15:58	825	coast	93	1	76.66	shipped	thanks at gift thanks
1211	2020-01-01 07:16:13	163	west	46	1	44.73	delivered	fragile leave
1212	2020-01-01 07:16:33	677	islands	10	4	73.89	delivered	\N
1213	2020-01-01 07:16:39	71	south	64	4	30.15	delivered	\N
1214	2020-01-01 07:17:35	4	west	8	1	5.51	returned	\N
1215	2020-01-01 07:18:47	331	coast	147	1	32.92	shipped	leave ring thanks
1216	2020-01-01 07:18:49	339	west	10	1	73.89	delivered	\N
1217	2020-01-01 07:19:34	605	coast	19	2	66.60	shipped	\N
1218	2020-01-01 07:19:48	231	east	47	1	33.92	returned	gate thanks ring fragile please
1219	2020-01-01 07:20:16	108	east	39	1	30.40	delivered	\N
1220	2020-01-01 07:20:17	764	coast	50	1	91.49	shipped	\N
1221	2020-01-01 07:20:48	23	coast	83	1	4.76	delivered	\N
1222	2020-01-01 07:21:22	118	west	170	1	54.29	delivered	leave fragile leave call gate
1223	2020-01-01 07:21:45	58	coast	110	3	72.89	shipped	\N
1224	2020-01-01 07:22:01	44	north	1	1	81.18	delivered	\N
1225	2020-01-01 07:22:01	334	north	62	1	51.77	delivered	\N
1226	2020-01-01 07:22:41	78	north	17	2	88.22	returned	\N
1227	2020-01-01 07:23:07	181	coast	108	1	4.51	delivered	\N
1228	2020-01-01 07:23:19	54	south	10	3	73.89	delivered	\N
1229	2020-01-01 07:23:33	119	west	1	4	81.18	paid	\N
1230	2020-01-01 07:23:55	631	coast	106	1	26.13	delivered	\N
1231	2020-01-01 07:24:06	60	islands	31	4	26.88	delivered	\N
1232	2020-01-01 07:25:10	289	islands	25	1	91.74	delivered	the noon
1233	2020-01-01 07:25:10	355	east	6	1	27.13	shipped	\N
1234	2020-01-01 07:25:16	147	islands	35	1	73.64	delivered	\N
1235	2020-01-01 07:25:59	122	north	23	1	23.36	delivered	door door
1236	2020-01-01 07:26:56	425	east	1	2	81.18	delivered	\N
1237	2020-01-01 07:27:38	429	coast	13	3	41.46	returned	\N
1238	2020-01-01 07:28:43	285	east	87	3	51.52	paid	\N
1239	2020-01-01 07:28:44	33	islands	29	3	48.50	delivered	\N
1240	2020-01-01 07:28:51	30	west	77	1	69.62	delivered	\N
1241	2020-01-01 07:29:18	106	south	13	1	41.46	delivered	\N
1242	2020-01-01 07:29:52	70	north	68	1	76.91	shipped	\N
1243	2020-01-01 07:30:05	51	islands	2	3	70.37	delivered	\N
1244	2020-01-01 07:30:14	498	west	12	1	52.27	delivered	\N
1245	2020-01-01 07:30:39	22	west	114	1	29.65	returned	\N
1246	2020-01-01 07:30:46	72	south	83	2	4.76	shipped	\N
1247	2020-01-01 07:30:54	583	south	144	1	65.35	delivered	\N
1248	2020-01-01 07:31:31	197	west	7	4	16.32	delivered	\N
1249	2020-01-01 07:31:58	697	south	73	1	22.86	shipped	\N
1250	2020-01-01 07:32:04	77	islands	69	3	66.10	delivered	wrap the thanks at gift
1251	2020-01-01 07:32:04	240	east	38	3	41.21	delivered	leave gift at the please
1252	2020-01-01 07:32:12	66	west	28	1	59.31	returned	\N
1253	2020-01-01 07:32:38	126	east	116	1	8.03	shipped	gift door leave thanks the noon
1254	2020-01-01 07:33:06	599	north	128	3	58.31	delivered	\N
1255	2020-01-01 07:33:47	284	east	8	3	5.51	paid	door gift
1256	2020-01-01 07:34:11	684	coast	139	2	29.40	shipped	before leave
1257	2020-01-01 07:34:52	296	coast	16	1	9.03	delivered	\N
1258	2020-01-01 07:35:44	30	west	45	1	55.54	delivered	\N
1259	2020-01-01 07:36:25	221	south	108	1	4.51	delivered	\N
1260	2020-01-01 07:36:54	336	south	26	1	80.93	delivered	\N
1261	2020-01-01 07:37:48	452	east	86	2	62.33	delivered	\N
1262	2020-01-01 07:38:03	85	coast	11	1	63.08	returned	the call gift leave door fragile
1263	2020-01-01 07:38:25	127	west	62	3	51.77	delivered	\N
1264	2020-01-01 07:38:34	125	east	119	4	65.60	delivered	\N
1265	2020-01-01 07:39:20	859	west	2	1	70.37	delivered	fragile leave
1266	2020-01-01 07:39:36	86	islands	75	1	91.24	delivered	\N
1267	2020-01-01 07:39:52	386	islands	100	1	90.99	paid	wrap twice
1268	2020-01-01 07:40:05	169	south	32	2	16.07	delivered	wrap fragile gate leave
1269	2020-01-01 07:40:07	71	south	108	1	4.51	delivered	\N
1270	2020-01-01 07:40:31	562	islands	44	1	66.35	shipped	\N
1271	2020-01-01 07:40:36	39	west	5	5	37.94	delivered	call call
1272	2020-01-01 07:41:16	108	east	15	2	19.84	paid	\N
1273	2020-01-01 07:41:18	167	north	9	1	84.70	paid	\N
1274	2020-01-01 07:41:38	717	east	13	1	41.46	delivered	\N
1275	2020-01-01 07:42:16	33	islands	25	1	91.74	delivered	the wrap the the please
1276	2020-01-01 07:42:56	330	west	20	3	55.79	delivered	\N
1277	2020-01-01 07:43:04	43	north	59	1	84.20	delivered	\N
1278	2020-01-01 07:43:13	672	east	22	2	34.17	delivered	\N
1279	2020-01-01 07:43:55	13	west	44	2	66.35	shipped	\N
1280	2020-01-01 07:44:06	8	north	1	4	81.18	delivered	\N
1281	2020-01-01 07:44:42	816	coast	101	1	80.18	shipped	\N
1282	2020-01-01 07:44:42	28	east	16	1	9.03	paid	\N
1283	2020-01-01 07:44:47	27	south	8	1	5.51	shipped	thanks call
1284	2020-01-01 07:45:18	85	coast	8	1	5.51	delivered	\N
1285	2020-01-01 07:46:01	327	south	18	1	77.41	paid	\N
1286	2020-01-01 07:46:17	639	west	125	1	90.74	shipped	noon before please ring fragile the
1287	2020-01-01 07:46:20	149	north	22	1	34.17	delivered	ring door noon please
1288	2020-01-01 07:46:37	139	islands	43	1	77.16	delivered	\N
1289	2020-01-01 07:46:58	283	south	29	1	48.50	delivered	\N
1290	2020-01-01 07:46:58	141	north	69	1	66.10	shipped	\N
1291	2020-01-01 07:47:11	90	east	21	1	44.98	shipped	\N
1292	2020-01-01 07:47:17	168	south	10	1	73.89	shipped	\N
1293	2020-01-01 07:47:22	119	west	142	1	86.97	delivered	at noon noon
1294	2020-01-01 07:47:22	81	east	145	2	54.54	shipped	\N
1295	2020-01-01 07:47:23	640	coast	100	1	90.99	paid	\N
1296	2020-01-01 07:47:30	264	north	15	2	19.84	delivered	\N
1297	2020-01-01 07:47:36	132	north	116	1	8.03	delivered	\N
1298	2020-01-01 07:48:12	242	west	13	1	41.46	delivered	\N
1299	2020-01-01 07:48:15	83	west	72	5	33.67	delivered	\N
1300	2020-01-01 07:48:24	12	west	4	1	48.75	shipped	\N
1301	2020-01-01 07:48:36	704	north	34	3	84.45	shipped	\N
1302	2020-01-01 07:49:38	145	west	61	2	62.58	delivered	\N
1303	2020-01-01 07:50:27	165	islands	72	1	33.67	delivered	\N
1304	2020-01-01 07:50:45	704	north	79	1	48.00	delivered	\N
1305	2020-01-01 07:50:49	24	islands	111	1	62.08	delivered	please wrap thanks twice twice
1306	2020-01-01 07:50:54	639	west	67	1	87.72	delivered	\N
1307	2020-01-01 07:51:06	302	east	33	5	5.26	paid	\N
1308	2020-01-01 07:52:19	157	islands	12	1	52.27	paid	\N
1309	2020-01-01 07:52:39	250	west	5	1	37.94	delivered	thanks wrap call twice noon gate
1310	2020-01-01 07:53:05	311	east	23	1	23.36	delivered	\N
1311	2020-01-01 07:53:08	56	west	14	3	30.65	delivered	\N
1312	2020-01-01 07:53:31	102	coast	2	1	70.37	delivered	the ring at side thanks gift
1313	2020-01-01 07:53:52	592	south	14	1	30.65	delivered	\N
1314	2020-01-01 07:54:14	166	islands	3	1	59.56	delivered	\N
1315	2020-01-01 07:54:21	57	west	86	1	62.33	delivered	\N
1316	2020-01-01 07:54:37	19	south	37	1	52.02	delivered	\N
1317	2020-01-01 07:54:37	3	west	6	1	27.13	paid	\N
1318	2020-01-01 07:55:06	501	islands	126	4	79.93	delivered	\N
1319	2020-01-01 07:55:53	29	east	1	3	81.18	delivered	\N
1320	2020-01-01 07:55:57	73	east	44	3	66.35	delivered	call thanks leave ring leave door
1321	2020-01-01 07:56:49	88	north	29	1	48.50	delivered	\N
1322	2020-01-01 07:56:55	393	coast	26	4	80.93	shipped	wrap gift side please
1323	2020-01-01 07:57:47	90	east	129	1	47.50	delivered	\N
1324	2020-01-01 07:57:55	154	west	97	1	33.42	delivered	wrap the wrap wrap door thanks
1325	2020-01-01 07:58:03	59	islands	21	3	44.98	delivered	\N
1326	2020-01-01 07:58:34	84	coast	51	1	80.68	delivered	\N
1327	2020-01-01 07:59:00	7	islands	7	2	16.32	delivered	\N
1328	2020-01-01 08:00:16	381	east	20	1	55.79	delivered	\N
1329	2020-01-01 08:00:16	45	south	12	4	52.27	delivered	\N
1330	2020-01-01 08:00:32	215	west	62	3	51.77	delivered	ring wrap fragile ring side at
1331	2020-01-01 08:00:35	64	east	24	2	12.55	delivered	\N
1332	2020-01-01 08:00:47	12	west	71	1	44.48	delivered	\N
1333	2020-01-01 08:01:04	145	west	33	1	5.26	delivered	\N
1334	2020-01-01 08:01:11	273	north	58	2	5.01	shipped	leave gift
1335	2020-01-01 08:01:19	330	west	6	3	27.13	shipped	\N
1336	2020-01-01 08:01:22	82	east	100	1	90.99	delivered	\N
1337	2020-01-01 08:01:25	19	south	8	1	5.51	delivered	\N
1338	2020-01-01 08:01:26	77	islands	37	2	52.02	delivered	\N
1339	2020-01-01 08:01:34	553	islands	33	1	5.26	paid	\N
1340	2020-01-01 08:01:40	419	coast	1	1	81.18	delivered	\N
1341	2020-01-01 08:02:06	46	east	26	1	80.93	delivered	\N
1342	2020-01-01 08:02:44	111	coast	11	1	63.08	delivered	\N
1343	2020-01-01 08:03:20	409	west	41	1	8.78	delivered	gate side gate side
1344	2020-01-01 08:03:53	27	south	67	1	87.72	delivered	\N
1345	2020-01-01 08:04:46	202	north	25	1	91.74	returned	\N
1346	2020-01-01 08:04:51	154	west	32	1	16.07	shipped	\N
1347	2020-01-01 08:05:22	537	north	40	1	19.59	delivered	\N
1348	2020-01-01 08:06:11	7	islands	51	1	80.68	delivered	\N
1349	2020-01-01 08:06:24	171	west	45	1	55.54	delivered	\N
1350	2020-01-01 08:06:24	240	east	61	2	62.58	delivered	door fragile
1351	2020-01-01 08:06:42	96	north	33	3	5.26	delivered	\N
1352	2020-01-01 08:07:12	683	west	36	2	62.83	returned	\N
1353	2020-01-01 08:07:44	527	islands	41	2	8.78	shipped	noon leave at thanks
1354	2020-01-01 08:08:32	269	coast	64	2	30.15	shipped	door gift
1355	2020-01-01 08:09:04	254	islands	27	1	70.12	delivered	\N
1356	2020-01-01 08:10:14	367	coast	71	1	44.48	delivered	before door before gate
1357	2020-01-01 08:10:28	3	west	11	3	63.08	delivered	noon the ring twice the before
1358	2020-01-01 08:11:23	8	north	34	1	84.45	delivered	call call gate
1359	2020-01-01 08:11:41	240	east	114	4	29.65	delivered	wrap ring twice wrap call
1360	2020-01-01 08:11:41	182	coast	13	1	41.46	delivered	\N
1361	2020-01-01 08:11:41	569	coast	36	5	62.83	delivered	\N
1362	2020-01-01 08:12:20	166	islands	9	1	84.70	delivered	\N
1363	2020-01-01 08:12:25	40	coast	58	3	5.01	delivered	\N
1364	2020-01-01 08:12:32	757	north	33	1	5.26	delivered	\N
1365	2020-01-01 08:12:53	605	coast	30	1	37.69	delivered	\N
1366	2020-01-01 08:12:59	532	east	64	1	30.15	delivered	\N
1367	2020-01-01 08:13:04	184	north	5	4	37.94	shipped	\N
1368	2020-01-01 08:13:51	14	coast	73	4	22.86	shipped	\N
1369	2020-01-01 08:13:52	559	west	38	3	41.21	delivered	\N
1370	2020-01-01 08:14:13	66	west	99	1	11.80	delivered	\N
1371	2020-01-01 08:14:23	283	south	4	2	48.75	delivered	\N
1372	2020-01-01 08:14:54	391	west	7	5	16.32	delivered	\N
1373	2020-01-01 08:15:03	40	coast	84	1	83.95	delivered	\N
1374	2020-01-01 08:15:06	253	islands	145	3	54.54	delivered	\N
1375	2020-01-01 08:15:06	43	north	1	1	81.18	paid	\N
1376	2020-01-01 08:15:14	2	east	132	3	15.07	paid	\N
1377	2020-01-01 08:16:09	437	coast	80	1	37.19	shipped	door ring the
1378	2020-01-01 08:16:46	286	west	11	4	63.08	delivered	\N
1379	2020-01-01 08:17:02	195	south	156	2	25.63	shipped	before at
1380	2020-01-01 08:17:03	136	west	15	1	19.84	returned	\N
1381	2020-01-01 08:17:47	18	south	94	1	65.85	delivered	\N
1382	2020-01-01 08:17:54	10	south	77	4	69.62	delivered	\N
1383	2020-01-01 08:18:23	80	south	32	3	16.07	delivered	\N
1384	2020-01-01 08:18:36	184	north	13	1	41.46	shipped	\N
1385	2020-01-01 08:18:59	69	islands	9	1	84.70	delivered	thanks call wrap wrap the leave
1386	2020-01-01 08:19:00	304	west	83	1	4.76	delivered	\N
1387	2020-01-01 08:19:05	318	south	85	1	73.14	returned	\N
1388	2020-01-01 08:19:06	163	west	2	1	70.37	paid	\N
1389	2020-01-01 08:20:06	241	east	25	1	91.74	delivered	thanks door at leave before noon
1390	2020-01-01 08:20:31	66	west	46	2	44.73	delivered	\N
1391	2020-01-01 08:21:12	3	west	6	1	27.13	returned	gift please leave
1392	2020-01-01 08:21:39	236	islands	168	1	75.91	delivered	\N
1393	2020-01-01 08:21:51	12	west	114	2	29.65	delivered	\N
1394	2020-01-01 08:22:39	747	islands	21	3	44.98	delivered	\N
1395	2020-01-01 08:22:52	122	north	63	2	40.96	delivered	\N
1396	2020-01-01 08:23:08	168	south	18	2	77.41	delivered	\N
1397	2020-01-01 08:23:30	22	west	135	1	72.64	delivered	\N
1398	2020-01-01 08:23:38	33	islands	11	1	63.08	delivered	the door
1399	2020-01-01 08:23:38	49	coast	4	1	48.75	paid	\N
1400	2020-01-01 08:23:54	19	south	79	1	48.00	delivered	\N
1401	2020-01-01 08:24:34	33	islands	25	1	91.74	delivered	\N
1402	2020-01-01 08:24:58	77	islands	7	1	16.32	delivered	\N
1403	2020-01-01 08:24:58	18	south	49	1	12.30	delivered	fragile before please thanks noon before
1404	2020-01-01 08:24:59	105	north	137	2	51.02	delivered	\N
1405	2020-01-01 08:25:52	257	south	47	1	33.92	delivered	\N
1406	2020-01-01 08:26:31	650	islands	30	2	37.69	shipped	gate call
1407	2020-01-01 08:26:54	325	north	16	1	9.03	paid	\N
1408	2020-01-01 08:26:56	97	north	1	2	81.18	delivered	\N
1409	2020-01-01 08:26:57	178	east	2	4	70.37	returned	gift fragile before door
1410	2020-01-01 08:27:24	181	coast	63	1	40.96	delivered	\N
1411	2020-01-01 08:27:34	119	west	21	1	44.98	delivered	please please before call twice noon
1412	2020-01-01 08:27:46	239	south	10	1	73.89	delivered	\N
1413	2020-01-01 08:28:10	213	south	79	1	48.00	returned	\N
1414	2020-01-01 08:28:52	6	islands	38	1	41.21	delivered	\N
1415	2020-01-01 08:29:43	77	islands	14	1	30.65	shipped	\N
1416	2020-01-01 08:30:29	367	coast	7	1	16.32	delivered	\N
1417	2020-01-01 08:31:22	431	north	90	1	19.09	returned	\N
1418	2020-01-01 08:32:09	365	west	3	2	59.56	returned	\N
1419	2020-01-01 08:33:09	125	east	19	3	66.60	shipped	\N
1420	2020-01-01 08:33:18	136	west	99	4	11.80	delivered	\N
1421	2020-01-01 08:33:20	254	islands	42	1	87.97	delivered	\N
1422	2020-01-01 08:33:50	399	east	6	1	27.13	shipped	\N
1423	2020-01-01 08:34:28	224	west	52	1	69.87	delivered	\N
1424	2020-01-01 08:35:28	35	north	51	2	80.68	delivered	the side
1425	2020-01-01 08:36:12	235	coast	47	4	33.92	delivered	ring call
1426	2020-01-01 08:36:31	108	east	47	1	33.92	delivered	\N
1427	2020-01-01 08:37:00	75	coast	104	3	47.75	delivered	side ring call fragile
1428	2020-01-01 08:37:08	31	coast	12	3	52.27	delivered	the wrap side gift ring
1429	2020-01-01 08:37:23	18	south	90	1	19.09	delivered	\N
1430	2020-01-01 08:37:24	329	east	6	1	27.13	delivered	please gate gate side ring
1431	2020-01-01 08:37:24	35	north	27	3	70.12	delivered	\N
1432	2020-01-01 08:37:28	684	coast	34	3	84.45	shipped	before gate twice
1433	2020-01-01 08:37:48	190	coast	24	2	12.55	delivered	\N
1434	2020-01-01 08:37:56	25	north	83	2	4.76	delivered	\N
1435	2020-01-01 08:38:37	100	west	20	1	55.79	delivered	\N
1436	2020-01-01 08:39:35	122	north	57	3	15.82	delivered	\N
1437	2020-01-01 08:40:16	176	north	4	3	48.75	shipped	\N
1438	2020-01-01 08:40:40	378	north	31	1	26.88	delivered	\N
1439	2020-01-01 08:40:45	250	west	33	1	5.26	delivered	\N
1440	2020-01-01 08:40:53	281	north	16	3	9.03	delivered	\N
1441	2020-01-01 08:41:12	212	south	126	2	79.93	delivered	\N
1442	2020-01-01 08:41:38	766	north	57	1	15.82	delivered	\N
1443	2020-01-01 08:41:41	11	east	178	2	57.81	shipped	\N
1444	2020-01-01 08:41:44	89	south	57	3	15.82	delivered	\N
1445	2020-01-01 08:41:46	208	coast	34	1	84.45	delivered	\N
1446	2020-01-01 08:42:01	315	islands	6	3	27.13	delivered	twice door call noon before please
1447	2020-01-01 08:42:23	176	north	119	1	65.60	delivered	\N
1448	2020-01-01 08:43:28	533	west	82	1	15.57	delivered	\N
1449	2020-01-01 08:43:30	244	islands	28	3	59.31	shipped	\N
1450	2020-01-01 08:43:33	527	islands	57	4	15.82	delivered	\N
1451	2020-01-01 08:44:27	553	islands	62	2	51.77	delivered	please gift side thanks gate thanks
1452	2020-01-01 08:44:42	283	south	10	1	73.89	delivered	\N
1453	2020-01-01 08:45:13	247	south	3	1	59.56	delivered	\N
1454	2020-01-01 08:45:18	33	islands	3	1	59.56	paid	\N
1455	2020-01-01 08:45:58	714	north	4	2	48.75	delivered	\N
1456	2020-01-01 08:46:04	243	coast	25	4	91.74	delivered	\N
1457	2020-01-01 08:46:06	91	east	38	3	41.21	paid	\N
1458	2020-01-01 08:46:17	299	north	124	1	11.55	delivered	\N
1459	2020-01-01 08:46:21	487	east	2	3	70.37	paid	\N
1460	2020-01-01 08:46:25	60	islands	107	1	15.32	delivered	\N
1461	2020-01-01 08:46:37	56	west	77	1	69.62	delivered	\N
1462	2020-01-01 08:46:44	158	north	21	1	44.98	delivered	\N
1463	2020-01-01 08:47:09	60	islands	40	4	19.59	delivered	\N
1464	2020-01-01 08:47:35	53	south	52	1	69.87	delivered	door gift ring wrap
1465	2020-01-01 08:47:59	37	east	55	1	37.44	shipped	the gift noon twice wrap
1466	2020-01-01 08:48:10	119	west	111	1	62.08	delivered	\N
1467	2020-01-01 08:48:11	119	west	1	1	81.18	paid	noon at gate twice
1468	2020-01-01 08:48:42	383	west	32	3	16.07	delivered	\N
1469	2020-01-01 08:48:58	203	south	39	3	30.40	delivered	\N
1470	2020-01-01 08:49:13	190	coast	62	2	51.77	shipped	noon before thanks
1471	2020-01-01 08:49:21	235	coast	29	5	48.50	delivered	\N
1472	2020-01-01 08:50:19	305	coast	1	2	81.18	delivered	\N
1473	2020-01-01 08:50:46	380	south	73	1	22.86	shipped	\N
1474	2020-01-01 08:51:09	350	islands	47	4	33.92	delivered	\N
1475	2020-01-01 08:51:12	67	coast	21	1	44.98	delivered	side noon door
1476	2020-01-01 08:51:26	221	south	71	1	44.48	delivered	\N
1477	2020-01-01 08:51:40	383	west	54	2	48.25	shipped	\N
1478	2020-01-01 08:52:01	156	islands	23	3	23.36	paid	fragile thanks call wrap
1479	2020-01-01 08:53:20	341	islands	92	1	87.47	delivered	ring please gift thanks
1480	2020-01-01 08:53:45	61	north	30	1	37.69	delivered	\N
1481	2020-01-01 08:54:02	352	north	5	1	37.94	delivered	\N
1482	2020-01-01 08:54:32	147	islands	118	2	76.41	delivered	\N
1483	2020-01-01 08:54:51	77	islands	15	1	19.84	delivered	the noon
1484	2020-01-01 08:54:56	444	west	46	1	44.73	delivered	\N
1485	2020-01-01 08:55:51	105	north	90	1	19.09	paid	\N
1486	2020-01-01 08:57:07	195	south	68	2	76.91	delivered	\N
1487	2020-01-01 08:57:39	26	north	6	1	27.13	shipped	\N
1488	2020-01-01 08:57:50	60	islands	7	3	16.32	delivered	wrap side leave ring
1489	2020-01-01 08:57:57	172	coast	106	1	26.13	paid	gift ring gift twice gate fragile
1490	2020-01-01 08:58:16	141	north	120	3	54.79	shipped	\N
1491	2020-01-01 08:58:20	42	islands	111	2	62.08	delivered	\N
1492	2020-01-01 08:58:35	284	east	92	2	87.47	delivered	thanks the
1493	2020-01-01 08:58:56	131	north	33	1	5.26	delivered	\N
1494	2020-01-01 08:59:25	528	north	38	1	41.21	delivered	\N
1495	2020-01-01 08:59:46	227	islands	1	1	81.18	shipped	\N
1496	2020-01-01 09:00:10	19	south	51	1	80.68	delivered	call twice noon at door thanks
1497	2020-01-01 09:00:18	217	coast	2	1	70.37	shipped	\N
1498	2020-01-01 09:01:09	1	south	48	2	23.11	paid	\N
1499	2020-01-01 09:01:12	432	north	36	1	62.83	shipped	\N
1500	2020-01-01 09:01:42	201	islands	131	3	25.88	delivered	\N
1501	2020-01-01 09:02:55	26	north	66	1	8.53	delivered	\N
1502	2020-01-01 09:02:58	79	north	100	3	90.99	delivered	\N
1503	2020-01-01 09:03:11	106	south	7	1	16.32	shipped	\N
1504	2020-01-01 09:03:36	237	north	2	5	70.37	shipped	\N
1505	2020-01-01 09:03:51	156	islands	97	4	33.42	paid	gift ring
1506	2020-01-01 09:04:20	152	east	4	3	48.75	delivered	\N
1507	2020-01-01 09:04:40	160	south	73	2	22.86	shipped	\N
1508	2020-01-01 09:04:41	15	islands	176	1	79.43	delivered	\N
1509	2020-01-01 09:05:03	372	east	23	4	23.36	shipped	\N
1510	2020-01-01 09:05:41	663	east	37	3	52.02	delivered	\N
1511	2020-01-01 09:05:58	241	east	23	1	23.36	delivered	\N
1512	2020-01-01 09:06:06	273	north	7	1	16.32	delivered	\N
1513	2020-01-01 09:06:58	558	east	4	2	48.75	delivered	\N
1514	2020-01-01 09:07:29	246	north	37	2	52.02	shipped	\N
1515	2020-01-01 09:07:34	176	north	47	1	33.92	delivered	\N
1516	2020-01-01 09:07:34	17	north	44	3	66.35	delivered	the twice at
1517	2020-01-01 09:07:34	213	south	2	2	70.37	delivered	\N
1518	2020-01-01 09:08:25	32	coast	1	2	81.18	delivered	call the gift wrap the
1519	2020-01-01 09:09:07	315	islands	66	3	8.53	delivered	twice please please please fragile leave
1520	2020-01-01 09:09:18	55	east	1	1	81.18	delivered	twice ring
1521	2020-01-01 09:09:54	73	east	7	5	16.32	paid	please call noon
1522	2020-01-01 09:10:19	447	islands	123	1	22.36	delivered	\N
1523	2020-01-01 09:10:19	67	coast	27	3	70.12	delivered	\N
1524	2020-01-01 09:10:24	30	west	4	1	48.75	delivered	\N
1525	2020-01-01 09:10:54	431	north	17	1	88.22	delivered	\N
1526	2020-01-01 09:12:15	393	coast	17	1	88.22	delivered	\N
1527	2020-01-01 09:13:01	209	islands	21	3	44.98	delivered	fragile please wrap the before leave
1528	2020-01-01 09:13:39	244	islands	9	1	84.70	delivered	\N
1529	2020-01-01 09:14:01	77	islands	187	5	50.52	delivered	at wrap door noon
1530	2020-01-01 09:14:19	556	south	1	1	81.18	delivered	\N
1531	2020-01-01 09:15:09	98	south	154	1	47.25	paid	\N
1532	2020-01-01 09:15:53	409	west	12	1	52.27	paid	\N
1533	2020-01-01 09:15:53	80	south	10	1	73.89	delivered	\N
1534	2020-01-01 09:16:42	75	coast	35	1	73.64	delivered	\N
1535	2020-01-01 09:17:35	134	east	61	1	62.58	paid	\N
1536	2020-01-01 09:18:06	36	south	36	1	62.83	delivered	\N
1537	2020-01-01 09:18:37	162	west	58	1	5.01	delivered	\N
1538	2020-01-01 09:18:49	539	south	111	1	62.08	delivered	\N
1539	2020-01-01 09:18:55	63	south	148	1	22.11	delivered	ring gate please leave
1540	2020-01-01 09:19:44	505	east	49	1	12.30	delivered	twice leave twice at side
1541	2020-01-01 09:19:50	91	east	58	3	5.01	delivered	\N
1542	2020-01-01 09:19:51	51	islands	1	1	81.18	shipped	\N
1543	2020-01-01 09:20:10	376	coast	14	4	30.65	delivered	\N
1544	2020-01-01 09:20:14	189	west	17	1	88.22	delivered	\N
1545	2020-01-01 09:20:33	307	islands	150	1	90.49	delivered	before ring twice thanks wrap thanks
1546	2020-01-01 09:20:33	262	islands	49	3	12.30	delivered	\N
1547	2020-01-01 09:20:39	246	north	3	3	59.56	returned	noon gift twice noon side side
1548	2020-01-01 09:20:42	118	west	41	1	8.78	delivered	\N
1549	2020-01-01 09:20:49	662	south	11	1	63.08	shipped	\N
1550	2020-01-01 09:20:53	119	west	5	1	37.94	delivered	\N
1551	2020-01-01 09:21:01	737	coast	41	1	8.78	paid	\N
1552	2020-01-01 09:21:30	10	south	32	1	16.07	shipped	\N
1553	2020-01-01 09:22:16	109	west	108	1	4.51	delivered	side door please gate wrap
1554	2020-01-01 09:22:16	752	east	118	3	76.41	returned	\N
1555	2020-01-01 09:22:44	21	west	101	1	80.18	shipped	noon leave door wrap
1556	2020-01-01 09:23:54	172	coast	43	1	77.16	shipped	\N
1557	2020-01-01 09:24:05	23	coast	2	1	70.37	delivered	\N
1558	2020-01-01 09:24:13	280	islands	46	1	44.73	delivered	\N
1559	2020-01-01 09:24:45	155	coast	90	1	19.09	shipped	\N
1560	2020-01-01 09:25:11	80	south	94	1	65.85	shipped	side gift gift
1561	2020-01-01 09:25:20	314	coast	93	2	76.66	delivered	\N
1562	2020-01-01 09:25:31	1	south	2	1	70.37	delivered	\N
1563	2020-01-01 09:25:34	831	east	52	2	69.87	delivered	\N
1564	2020-01-01 09:25:50	194	north	29	1	48.50	delivered	\N
1565	2020-01-01 09:25:50	429	coast	71	3	44.48	delivered	at call thanks the door
1566	2020-01-01 09:25:56	196	east	129	1	47.50	delivered	please please side
1567	2020-01-01 09:25:57	238	north	45	3	55.54	delivered	\N
1568	2020-01-01 09:26:39	511	north	11	2	63.08	delivered	\N
1569	2020-01-01 09:26:41	78	north	17	1	88.22	shipped	\N
1570	2020-01-01 09:26:58	98	south	21	2	44.98	shipped	\N
1571	2020-01-01 09:27:08	43	north	128	1	58.31	delivered	\N
1572	2020-01-01 09:27:44	492	islands	27	3	70.12	delivered	\N
1573	2020-01-01 09:28:02	482	coast	27	1	70.12	delivered	\N
1574	2020-01-01 09:28:06	138	coast	1	2	81.18	delivered	\N
1575	2020-01-01 09:28:23	256	south	25	2	91.74	delivered	\N
1576	2020-01-01 09:28:23	535	islands	115	1	18.84	delivered	\N
1577	2020-01-01 09:28:32	35	north	116	1	8.03	returned	side door
1578	2020-01-01 09:28:32	71	south	26	1	80.93	delivered	\N
1579	2020-01-01 09:28:33	265	south	55	1	37.44	delivered	\N
1580	2020-01-01 09:29:24	300	south	18	1	77.41	shipped	\N
1581	2020-01-01 09:29:26	301	south	107	4	15.32	shipped	twice please wrap leave at gift
1582	2020-01-01 09:29:53	266	south	7	1	16.32	shipped	\N
1583	2020-01-01 09:30:02	124	south	97	1	33.42	delivered	twice twice twice twice call leave
1584	2020-01-01 09:30:19	154	west	41	1	8.78	delivered	\N
1585	2020-01-01 09:30:35	106	south	18	1	77.41	delivered	\N
1586	2020-01-01 09:31:30	69	islands	48	1	23.11	delivered	\N
1587	2020-01-01 09:31:55	277	west	63	1	40.96	returned	gift ring gift the door
1588	2020-01-01 09:31:57	367	coast	17	1	88.22	delivered	\N
1589	2020-01-01 09:31:57	36	south	140	1	18.59	delivered	\N
1590	2020-01-01 09:32:50	253	islands	5	1	37.94	delivered	\N
1591	2020-01-01 09:32:57	295	west	18	1	77.41	delivered	\N
1592	2020-01-01 09:33:30	325	north	16	1	9.03	delivered	\N
1593	2020-01-01 09:33:46	511	north	12	1	52.27	delivered	\N
1594	2020-01-01 09:34:31	482	coast	1	1	81.18	shipped	\N
1595	2020-01-01 09:34:31	137	coast	116	1	8.03	shipped	\N
1596	2020-01-01 09:35:48	840	east	101	1	80.18	delivered	\N
1597	2020-01-01 09:35:56	29	east	12	1	52.27	delivered	\N
1598	2020-01-01 09:36:02	6	islands	24	1	12.55	shipped	\N
1599	2020-01-01 09:36:19	377	islands	10	2	73.89	shipped	\N
1600	2020-01-01 09:36:19	415	south	15	2	19.84	delivered	\N
1601	2020-01-01 09:37:02	115	south	123	3	22.36	delivered	\N
1602	2020-01-01 09:37:23	290	north	37	2	52.02	delivered	\N
1603	2020-01-01 09:37:40	288	coast	93	1	76.66	shipped	\N
1604	2020-01-01 09:38:00	38	east	33	1	5.26	delivered	\N
1605	2020-01-01 09:38:07	649	coast	67	1	87.72	paid	\N
1606	2020-01-01 09:38:15	23	coast	137	5	51.02	delivered	\N
1607	2020-01-01 09:38:39	446	coast	118	1	76.41	shipped	\N
1608	2020-01-01 09:39:17	145	west	28	1	59.31	shipped	the gift door the
1609	2020-01-01 09:39:43	548	south	16	1	9.03	delivered	\N
1610	2020-01-01 09:39:52	83	west	3	1	59.56	shipped	the please twice before please
1611	2020-01-01 09:40:33	326	north	11	1	63.08	shipped	noon ring gate
1612	2020-01-01 09:40:59	4	west	143	1	76.16	delivered	\N
1613	2020-01-01 09:41:38	578	coast	16	1	9.03	delivered	\N
1614	2020-01-01 09:42:26	245	islands	46	1	44.73	returned	noon wrap wrap
1615	2020-01-01 09:42:45	108	east	14	2	30.65	shipped	\N
1616	2020-01-01 09:42:50	1	south	2	2	70.37	delivered	gate at fragile please call
1617	2020-01-01 09:43:18	129	coast	5	2	37.94	paid	\N
1618	2020-01-01 09:43:20	326	north	28	4	59.31	shipped	\N
1619	2020-01-01 09:44:19	209	islands	35	2	73.64	delivered	\N
1620	2020-01-01 09:44:30	89	south	91	2	8.28	shipped	\N
1621	2020-01-01 09:44:42	4	west	15	1	19.84	paid	\N
1622	2020-01-01 09:45:15	443	east	133	4	4.26	paid	\N
1623	2020-01-01 09:45:20	54	south	7	1	16.32	delivered	thanks call leave at leave
1624	2020-01-01 09:45:21	289	islands	44	1	66.35	delivered	\N
1625	2020-01-01 09:46:17	736	west	88	2	40.71	paid	twice door
1626	2020-01-01 09:46:33	32	coast	134	1	83.45	delivered	\N
1627	2020-01-01 09:46:33	73	east	10	3	73.89	delivered	\N
1628	2020-01-01 09:46:37	381	east	151	1	79.68	delivered	\N
1629	2020-01-01 09:47:01	89	south	83	1	4.76	delivered	\N
1630	2020-01-01 09:47:37	185	north	31	1	26.88	delivered	\N
1631	2020-01-01 09:48:00	48	west	92	2	87.47	delivered	\N
1632	2020-01-01 09:48:19	332	coast	27	1	70.12	shipped	call at call side thanks
1633	2020-01-01 09:49:10	23	coast	128	1	58.31	delivered	\N
1634	2020-01-01 09:49:34	52	north	67	1	87.72	delivered	\N
1635	2020-01-01 09:50:36	256	south	119	3	65.60	paid	\N
1636	2020-01-01 09:50:47	238	north	1	1	81.18	delivered	\N
1637	2020-01-01 09:51:03	356	west	18	1	77.41	shipped	call noon before leave wrap gate
1638	2020-01-01 09:52:00	71	south	55	2	37.44	delivered	\N
1639	2020-01-01 09:52:14	29	east	22	1	34.17	delivered	gate twice gate
1640	2020-01-01 09:52:32	123	north	13	1	41.46	delivered	\N
\.


COPY public.regions (id, name) FROM stdin;
1	north
2	south
3	east
4	west
5	coast
6	islands
\.


COPY public.orders (id, placed, customer, region, product, quantity, price, status, note) FROM stdin;
1641	2020-01-01 09:52:43	468	south	31	1	26.88	delivered	thanks leave call ring fragile
1642	2020-01-01 09:53:41	134	east	34	1	84.45	delivered	\N
1643	2020-01-01 09:53:55	25	north	60	1	73.39	shipped	\N
1644	2020-01-01 09:54:27	471	west	90	1	19.09	delivered	wrap please call gate
1645	2020-01-01 09:55:08	108	east	9	4	84.70	shipped	\N
1646	2020-01-01 09:55:24	261	coast	1	2	81.18	delivered	\N
1647	2020-01-01 09:56:28	110	west	8	1	5.51	delivered	\N
1648	2020-01-01 09:56:34	276	east	65	1	19.34	delivered	thanks the side
1649	2020-01-01 09:56:38	158	north	12	1	52.27	shipped	\N
1650	2020-01-01 09:56:41	146	coast	123	2	22.36	paid	\N
1651	2020-01-01 09:56:58	2	east	23	3	23.36	paid	\N
1652	2020-01-01 09:56:58	104	islands	33	1	5.26	paid	\N
1653	2020-01-01 09:57:16	121	islands	9	1	84.70	delivered	\N
1654	2020-01-01 09:57:58	111	coast	6	3	27.13	delivered	\N
1655	2020-01-01 09:58:10	57	west	59	1	84.20	delivered	\N
1656	2020-01-01 09:59:03	782	islands	41	3	8.78	delivered	ring noon please gate side
1657	2020-01-01 09:59:17	212	south	22	1	34.17	returned	fragile ring noon twice leave
1658	2020-01-01 09:59:43	37	east	26	1	80.93	delivered	\N
1659	2020-01-01 10:00:21	63	south	52	1	69.87	delivered	\N
1660	2020-01-01 10:00:31	64	east	37	3	52.02	delivered	\N
1661	2020-01-01 10:01:07	44	north	149	1	11.30	delivered	\N
1662	2020-01-01 10:01:55	115	south	72	1	33.67	paid	\N
1663	2020-01-01 10:02:39	28	east	59	1	84.20	delivered	\N
1664	2020-01-01 10:04:01	9	south	60	1	73.39	paid	\N
1665	2020-01-01 10:04:20	458	north	12	1	52.27	delivered	\N
1666	2020-01-01 10:04:51	597	islands	104	2	47.75	delivered	noon fragile at gate fragile door
1667	2020-01-01 10:04:52	171	west	140	1	18.59	delivered	please at
1668	2020-01-01 10:05:23	30	west	51	1	80.68	delivered	\N
1669	2020-01-01 10:05:31	26	north	32	1	16.07	returned	call please
1670	2020-01-01 10:05:40	92	west	63	1	40.96	delivered	ring side at leave
1671	2020-01-01 10:06:41	44	north	12	1	52.27	delivered	\N
1672	2020-01-01 10:07:28	76	coast	26	1	80.93	paid	\N
1673	2020-01-01 10:08:03	198	west	59	1	84.20	delivered	\N
1674	2020-01-01 10:08:07	153	west	19	1	66.60	delivered	\N
1675	2020-01-01 10:08:34	644	south	65	3	19.34	delivered	\N
1676	2020-01-01 10:09:55	26	north	9	3	84.70	delivered	\N
1677	2020-01-01 10:10:35	10	south	143	1	76.16	delivered	\N
1678	2020-01-01 10:11:27	8	north	111	2	62.08	delivered	\N
1679	2020-01-01 10:11:56	17	north	23	2	23.36	delivered	\N
1680	2020-01-01 10:12:18	18	south	2	3	70.37	delivered	\N
1681	2020-01-01 10:12:23	22	west	84	3	83.95	delivered	fragile noon twice fragile at
1682	2020-01-01 10:12:24	157	islands	117	1	87.22	delivered	\N
1683	2020-01-01 10:12:27	75	coast	125	1	90.74	delivered	\N
1684	2020-01-01 10:12:27	44	north	72	1	33.67	shipped	fragile please call
1685	2020-01-01 10:12:41	49	coast	4	1	48.75	shipped	ring wrap
1686	2020-01-01 10:13:23	299	north	91	1	8.28	delivered	the wrap gift
1687	2020-01-01 10:13:56	88	north	2	1	70.37	shipped	\N
1688	2020-01-01 10:14:35	30	west	27	2	70.12	delivered	\N
1689	2020-01-01 10:14:40	147	islands	70	2	55.29	delivered	\N
1690	2020-01-01 10:15:50	174	islands	75	2	91.24	delivered	\N
1691	2020-01-01 10:16:08	541	west	168	3	75.91	delivered	\N
1692	2020-01-01 10:16:34	8	north	1	1	81.18	delivered	\N
1693	2020-01-01 10:16:45	155	coast	17	3	88.22	delivered	thanks gift the gift at please
1694	2020-01-01 10:17:46	60	islands	76	1	80.43	paid	\N
1695	2020-01-01 10:17:46	440	north	30	2	37.69	delivered	fragile twice the noon
1696	2020-01-01 10:18:50	42	islands	39	5	30.40	delivered	\N
1697	2020-01-01 10:18:50	402	coast	27	1	70.12	delivered	gate fragile leave call
1698	2020-01-01 10:18:59	3	west	25	2	91.74	delivered	\N
1699	2020-01-01 10:19:01	280	islands	1	1	81.18	shipped	fragile thanks noon gift wrap thanks
1700	2020-01-01 10:19:14	171	west	14	1	30.65	delivered	\N
1701	2020-01-01 10:20:08	107	south	62	1	51.77	delivered	\N
1702	2020-01-01 10:20:36	68	islands	1	1	81.18	delivered	side leave wrap leave
1703	2020-01-01 10:20:47	248	south	49	1	12.30	delivered	before at fragile door
1704	2020-01-01 10:21:55	18	south	127	1	69.12	shipped	\N
1705	2020-01-01 10:22:06	169	south	139	1	29.40	delivered	\N
1706	2020-01-01 10:22:09	476	north	20	2	55.79	delivered	\N
1707	2020-01-01 10:22:40	166	islands	14	1	30.65	shipped	wrap wrap
1708	2020-01-01 10:22:47	3	west	135	3	72.64	returned	\N
1709	2020-01-01 10:23:07	317	north	25	1	91.74	returned	\N
1710	2020-01-01 10:23:24	444	west	95	4	55.04	delivered	the the please gate
1711	2020-01-01 10:24:00	273	north	17	1	88.22	delivered	\N
1712	2020-01-01 10:24:01	199	coast	64	1	30.15	shipped	\N
1713	2020-01-01 10:24:40	424	south	26	4	80.93	delivered	\N
1714	2020-01-01 10:24:49	266	south	38	1	41.21	delivered	\N
1715	2020-01-01 10:24:53	133	south	1	1	81.18	delivered	\N
1716	2020-01-01 10:25:26	92	west	67	2	87.72	shipped	\N
1717	2020-01-01 10:25:35	340	coast	37	1	52.02	delivered	\N
1718	2020-01-01 10:26:20	808	coast	1	1	81.18	delivered	\N
1719	2020-01-01 10:26:27	495	south	124	1	11.55	delivered	\N
1720	2020-01-01 10:26:32	187	east	3	1	59.56	delivered	\N
1721	2020-01-01 10:27:30	107	south	31	1	26.88	shipped	\N
1722	2020-01-01 10:28:06	1	south	3	1	59.56	delivered	please the door fragile
1723	2020-01-01 10:28:33	245	islands	102	1	69.37	delivered	twice the wrap
1724	2020-01-01 10:29:29	107	south	48	2	23.11	returned	\N
1725	2020-01-01 10:30:32	707	east	45	1	55.54	delivered	\N
1726	2020-01-01 10:30:44	11	east	94	1	65.85	delivered	\N
1727	2020-01-01 10:31:30	24	islands	143	4	76.16	delivered	fragile door call
1728	2020-01-01 10:31:30	2	east	55	3	37.44	delivered	\N
1729	2020-01-01 10:31:56	11	east	12	2	52.27	delivered	\N
1730	2020-01-01 10:32:53	15	islands	14	4	30.65	delivered	\N
1731	2020-01-01 10:32:55	68	islands	20	1	55.79	delivered	\N
1732	2020-01-01 10:33:47	284	east	109	1	83.70	delivered	\N
1733	2020-01-01 10:34:37	175	north	3	1	59.56	shipped	\N
1734	2020-01-01 10:34:42	135	east	69	1	66.10	delivered	\N
1735	2020-01-01 10:35:07	309	south	11	1	63.08	delivered	side at door noon
1736	2020-01-01 10:35:36	30	west	127	1	69.12	shipped	\N
1737	2020-01-01 10:36:01	36	south	18	2	77.41	delivered	\N
1738	2020-01-01 10:36:23	61	north	9	1	84.70	delivered	\N
1739	2020-01-01 10:37:13	147	islands	7	1	16.32	delivered	\N
1740	2020-01-01 10:37:49	247	south	23	2	23.36	shipped	\N
1741	2020-01-01 10:38:47	276	east	53	1	59.06	delivered	\N
1742	2020-01-01 10:39:47	788	west	96	1	44.23	shipped	\N
1743	2020-01-01 10:40:09	581	north	114	1	29.65	delivered	\N
1744	2020-01-01 10:40:39	32	coast	11	4	63.08	shipped	\N
1745	2020-01-01 10:41:26	3	west	11	1	63.08	paid	thanks gift before
1746	2020-01-01 10:41:27	427	west	30	1	37.69	delivered	\N
1747	2020-01-01 10:41:34	200	islands	40	2	19.59	delivered	\N
1748	2020-01-01 10:42:52	143	east	62	1	51.77	delivered	\N
1749	2020-01-01 10:44:14	22	west	70	1	55.29	shipped	\N
1750	2020-01-01 10:44:39	270	coast	30	3	37.69	shipped	\N
1751	2020-01-01 10:45:26	459	south	114	1	29.65	delivered	\N
1752	2020-01-01 10:45:37	51	islands	66	2	8.53	delivered	please fragile noon
1753	2020-01-01 10:46:03	412	islands	68	2	76.91	delivered	\N
1754	2020-01-01 10:46:10	97	north	14	3	30.65	paid	at before leave ring
1755	2020-01-01 10:46:11	427	west	83	1	4.76	paid	\N
1756	2020-01-01 10:46:32	14	coast	97	3	33.42	delivered	\N
1757	2020-01-01 10:47:30	59	islands	38	3	41.21	shipped	\N
1758	2020-01-01 10:48:06	236	islands	11	1	63.08	delivered	\N
1759	2020-01-01 10:48:18	104	islands	29	1	48.50	delivered	call noon door fragile
1760	2020-01-01 10:48:42	6	islands	65	1	19.34	shipped	\N
1761	2020-01-01 10:48:44	47	east	57	2	15.82	delivered	\N
1762	2020-01-01 10:49:11	20	east	11	3	63.08	returned	\N
1763	2020-01-01 10:49:25	100	west	36	1	62.83	shipped	fragile wrap thanks
1764	2020-01-01 10:50:09	26	north	50	1	91.49	delivered	twice please
1765	2020-01-01 10:51:01	122	north	32	1	16.07	delivered	\N
1766	2020-01-01 10:51:01	759	south	8	1	5.51	delivered	\N
1767	2020-01-01 10:51:22	101	west	2	1	70.37	delivered	\N
1768	2020-01-01 10:51:44	58	coast	1	2	81.18	delivered	\N
1769	2020-01-01 10:51:45	612	west	14	1	30.65	shipped	\N
1770	2020-01-01 10:52:36	14	coast	7	1	16.32	delivered	\N
1771	2020-01-01 10:52:52	376	coast	15	1	19.84	delivered	please fragile before door
1772	2020-01-01 10:53:07	174	islands	40	2	19.59	delivered	\N
1773	2020-01-01 10:53:25	413	north	52	1	69.87	shipped	leave call at gate door
1774	2020-01-01 10:54:35	60	islands	50	1	91.49	delivered	\N
1775	2020-01-01 10:54:37	63	south	13	1	41.46	delivered	before leave at twice
1776	2020-01-01 10:54:45	83	west	76	4	80.43	delivered	\N
1777	2020-01-01 10:54:54	180	west	17	1	88.22	delivered	\N
1778	2020-01-01 10:55:41	372	east	43	3	77.16	delivered	\N
1779	2020-01-01 10:56:35	323	coast	19	1	66.60	delivered	\N
1780	2020-01-01 10:56:57	2	east	126	1	79.93	paid	\N
1781	2020-01-01 10:57:12	776	north	137	2	51.02	delivered	\N
1782	2020-01-01 10:57:18	158	north	5	1	37.94	delivered	\N
1783	2020-01-01 10:57:21	763	coast	94	1	65.85	delivered	call thanks noon call wrap door
1784	2020-01-01 10:57:36	444	west	29	1	48.50	delivered	\N
1785	2020-01-01 10:57:46	8	north	65	1	19.34	paid	fragile please
1786	2020-01-01 10:58:24	13	west	20	1	55.79	paid	\N
1787	2020-01-01 10:59:13	409	west	44	1	66.35	shipped	\N
1788	2020-01-01 10:59:13	634	north	11	1	63.08	delivered	gift at fragile call
1789	2020-01-01 10:59:17	6	islands	1	3	81.18	delivered	please wrap
1790	2020-01-01 10:59:38	50	islands	58	1	5.01	returned	\N
1791	2020-01-01 10:59:38	297	islands	11	1	63.08	delivered	\N
1792	2020-01-01 11:00:42	52	north	12	1	52.27	delivered	\N
1793	2020-01-01 11:00:46	45	south	81	2	26.38	delivered	\N
1794	2020-01-01 11:01:27	41	coast	37	1	52.02	shipped	ring ring fragile
1795	2020-01-01 11:01:54	572	north	42	2	87.97	shipped	\N
1796	2020-01-01 11:01:57	18	south	12	1	52.27	delivered	\N
1797	2020-01-01 11:02:02	29	east	59	1	84.20	delivered	thanks twice gift
1798	2020-01-01 11:02:03	101	west	109	1	83.70	shipped	\N
1799	2020-01-01 11:02:47	62	south	32	4	16.07	delivered	\N
1800	2020-01-01 11:02:47	8	north	31	2	26.88	delivered	\N
1801	2020-01-01 11:02:52	82	east	123	2	22.36	delivered	\N
1802	2020-01-01 11:03:43	692	west	14	2	30.65	shipped	\N
1803	2020-01-01 11:04:33	475	north	1	1	81.18	delivered	\N
1804	2020-01-01 11:05:19	500	islands	60	3	73.39	delivered	twice gift please ring at
1805	2020-01-01 11:05:35	57	west	14	1	30.65	delivered	\N
1806	2020-01-01 11:05:35	231	east	25	1	91.74	delivered	\N
1807	2020-01-01 11:05:56	51	islands	5	1	37.94	delivered	\N
1808	2020-01-01 11:06:26	342	islands	114	1	29.65	shipped	\N
1809	2020-01-01 11:06:41	601	south	108	1	4.51	delivered	\N
1810	2020-01-01 11:07:09	76	coast	13	1	41.46	delivered	\N
1811	2020-01-01 11:07:09	765	islands	46	1	44.73	delivered	\N
1812	2020-01-01 11:07:32	131	north	1	5	81.18	delivered	\N
1813	2020-01-01 11:08:22	686	islands	92	2	87.47	delivered	\N
1814	2020-01-01 11:08:42	397	south	47	1	33.92	delivered	\N
1815	2020-01-01 11:09:45	112	islands	145	1	54.54	delivered	\N
1816	2020-01-01 11:10:34	527	islands	122	4	33.17	delivered	\N
1817	2020-01-01 11:10:44	253	islands	25	1	91.74	delivered	\N
1818	2020-01-01 11:11:16	49	coast	13	1	41.46	delivered	call door
1819	2020-01-01 11:12:18	45	south	26	1	80.93	delivered	\N
1820	2020-01-01 11:12:21	669	north	104	3	47.75	delivered	\N
1821	2020-01-01 11:12:40	67	coast	66	5	8.53	delivered	\N
1822	2020-01-01 11:12:49	404	islands	1	1	81.18	delivered	\N
1823	2020-01-01 11:13:07	293	east	11	1	63.08	paid	call please please
1824	2020-01-01 11:13:19	11	east	11	1	63.08	delivered	\N
1825	2020-01-01 11:14:04	185	north	11	3	63.08	delivered	\N
1826	2020-01-01 11:14:36	389	south	7	1	16.32	delivered	\N
1827	2020-01-01 11:15:24	263	islands	69	1	66.10	delivered	\N
1828	2020-01-01 11:15:24	560	coast	4	2	48.75	delivered	\N
1829	2020-01-01 11:15:29	219	north	91	5	8.28	delivered	\N
1830	2020-01-01 11:15:34	618	south	27	1	70.12	delivered	\N
1831	2020-01-01 11:15:55	394	islands	120	2	54.79	delivered	\N
1832	2020-01-01 11:15:56	136	west	73	1	22.86	delivered	\N
1833	2020-01-01 11:16:11	17	north	37	2	52.02	shipped	\N
1834	2020-01-01 11:16:11	15	islands	102	2	69.37	delivered	\N
1835	2020-01-01 11:16:41	381	east	23	1	23.36	shipped	\N
1836	2020-01-01 11:17:10	575	east	24	2	12.55	paid	noon fragile ring
1837	2020-01-01 11:18:00	173	coast	52	1	69.87	delivered	\N
1838	2020-01-01 11:18:40	396	north	113	1	40.46	delivered	\N
1839	2020-01-01 11:18:40	520	north	63	3	40.96	delivered	side at
1840	2020-01-01 11:18:48	428	coast	30	1	37.69	delivered	door door
1841	2020-01-01 11:19:20	256	south	51	1	80.68	delivered	the leave the gate wrap leave
1842	2020-01-01 11:19:38	70	north	150	2	90.49	returned	\N
1843	2020-01-01 11:20:39	371	south	46	2	44.73	returned	\N
1844	2020-01-01 11:21:00	173	coast	173	1	21.86	delivered	fragile please before twice side
1845	2020-01-01 11:21:15	357	west	85	2	73.14	delivered	\N
1846	2020-01-01 11:22:15	99	east	10	1	73.89	shipped	\N
1847	2020-01-01 11:22:33	506	west	7	2	16.32	returned	\N
1848	2020-01-01 11:22:49	146	coast	64	4	30.15	shipped	\N
1849	2020-01-01 11:23:16	187	east	22	1	34.17	delivered	\N
1850	2020-01-01 11:23:29	4	west	13	4	41.46	shipped	\N
1851	2020-01-01 11:23:50	265	south	35	1	73.64	paid	gate call gate thanks at door
1852	2020-01-01 11:24:04	497	west	20	1	55.79	returned	\N
1853	2020-01-01 11:24:12	510	north	28	1	59.31	delivered	\N
1854	2020-01-01 11:24:18	346	east	15	1	19.84	delivered	\N
1855	2020-01-01 11:24:35	550	west	30	2	37.69	paid	\N
1856	2020-01-01 11:24:35	38	east	24	1	12.55	delivered	\N
1857	2020-01-01 11:24:35	222	east	51	1	80.68	delivered	\N
1858	2020-01-01 11:25:28	214	east	15	2	19.84	delivered	\N
1859	2020-01-01 11:25:34	81	east	48	1	23.11	delivered	\N
1860	2020-01-01 11:26:03	64	east	17	1	88.22	delivered	\N
1861	2020-01-01 11:26:25	102	coast	53	2	59.06	delivered	gift ring leave twice
1862	2020-01-01 11:27:34	251	west	3	1	59.56	returned	\N
1863	2020-01-01 11:28:02	173	coast	6	1	27.13	delivered	\N
1864	2020-01-01 11:28:56	10	south	113	2	40.46	delivered	ring at leave
1865	2020-01-01 11:29:29	277	west	14	1	30.65	delivered	gate at call noon the
1866	2020-01-01 11:29:31	504	south	1	2	81.18	delivered	\N
1867	2020-01-01 11:29:54	205	east	19	3	66.60	delivered	\N
1868	2020-01-01 11:31:19	136	west	8	1	5.51	paid	at gate
1869	2020-01-01 11:31:29	94	coast	41	1	8.78	delivered	\N
1870	2020-01-01 11:31:40	395	islands	87	4	51.52	delivered	wrap call ring please thanks
1871	2020-01-01 11:31:50	404	islands	130	2	36.69	delivered	\N
1872	2020-01-01 11:31:57	21	west	111	3	62.08	delivered	\N
1873	2020-01-01 11:32:02	119	west	41	1	8.78	delivered	\N
1874	2020-01-01 11:33:01	22	west	142	1	86.97	shipped	before call fragile please at gift
1875	2020-01-01 11:33:27	380	south	17	1	88.22	delivered	\N
1876	2020-01-01 11:33:45	239	south	187	3	50.52	shipped	\N
1877	2020-01-01 11:33:47	16	islands	10	2	73.89	delivered	\N
1878	2020-01-01 11:34:47	32	coast	53	1	59.06	delivered	\N
1879	2020-01-01 11:34:57	103	islands	20	2	55.79	delivered	\N
1880	2020-01-01 11:36:13	135	east	51	4	80.68	delivered	\N
1881	2020-01-01 11:36:28	352	north	51	1	80.68	delivered	\N
1882	2020-01-01 11:36:30	40	coast	58	2	5.01	delivered	\N
1883	2020-01-01 11:37:29	193	north	2	1	70.37	delivered	\N
1884	2020-01-01 11:38:32	296	coast	127	1	69.12	returned	\N
1885	2020-01-01 11:38:57	400	west	87	1	51.52	delivered	side wrap before at
1886	2020-01-01 11:39:10	395	islands	184	1	82.95	delivered	\N
1887	2020-01-01 11:39:10	433	south	136	3	61.83	shipped	\N
1888	2020-01-01 11:39:35	183	islands	32	1	16.07	shipped	twice thanks side fragile thanks
1889	2020-01-01 11:40:09	9	south	61	1	62.58	shipped	ring please gift the
1890	2020-01-01 11:40:20	92	west	45	1	55.54	shipped	gift twice wrap gift please
1891	2020-01-01 11:40:22	86	islands	108	2	4.51	returned	\N
1892	2020-01-01 11:40:40	261	coast	132	3	15.07	delivered	\N
1893	2020-01-01 11:41:56	137	coast	26	3	80.93	returned	call leave wrap
1894	2020-01-01 11:42:25	318	south	22	1	34.17	delivered	\N
1895	2020-01-01 11:42:43	373	east	55	2	37.44	paid	\N
1896	2020-01-01 11:42:46	51	islands	73	1	22.86	paid	\N
1897	2020-01-01 11:42:52	8	north	93	2	76.66	delivered	\N
1898	2020-01-01 11:42:58	59	islands	1	1	81.18	delivered	\N
1899	2020-01-01 11:43:32	781	coast	41	1	8.78	shipped	\N
1900	2020-01-01 11:43:32	162	west	83	1	4.76	paid	\N
1901	2020-01-01 11:44:09	62	south	111	5	62.08	delivered	\N
1902	2020-01-01 11:45:21	399	east	21	1	44.98	shipped	noon the
1903	2020-01-01 11:46:07	52	north	28	2	59.31	shipped	\N
1904	2020-01-01 11:46:14	27	south	167	3	86.72	delivered	\N
1905	2020-01-01 11:46:17	227	islands	97	2	33.42	paid	\N
1906	2020-01-01 11:46:19	309	south	37	1	52.02	delivered	\N
1907	2020-01-01 11:46:34	1	south	37	2	52.02	delivered	\N
1908	2020-01-01 11:46:50	77	islands	62	1	51.77	delivered	\N
1909	2020-01-01 11:47:00	32	coast	12	1	52.27	delivered	leave leave gift gift ring
1910	2020-01-01 11:47:28	280	islands	11	3	63.08	shipped	\N
1911	2020-01-01 11:47:30	197	west	77	2	69.62	delivered	\N
1912	2020-01-01 11:47:50	389	south	17	4	88.22	delivered	\N
1913	2020-01-01 11:48:24	370	north	22	1	34.17	delivered	twice fragile leave fragile the
1914	2020-01-01 11:48:27	187	east	31	4	26.88	delivered	noon twice
1915	2020-01-01 11:49:11	301	south	81	1	26.38	delivered	\N
1916	2020-01-01 11:49:55	342	islands	2	1	70.37	shipped	\N
1917	2020-01-01 11:50:04	518	islands	62	1	51.77	delivered	noon leave the gate door
1918	2020-01-01 11:50:10	5	coast	39	1	30.40	delivered	\N
1919	2020-01-01 11:50:14	24	islands	73	1	22.86	delivered	leave before noon
1920	2020-01-01 11:50:41	331	coast	1	2	81.18	delivered	\N
1921	2020-01-01 11:50:47	97	north	66	1	8.53	delivered	\N
1922	2020-01-01 11:51:11	19	south	30	1	37.69	shipped	\N
1923	2020-01-01 11:51:18	276	east	73	1	22.86	delivered	\N
1924	2020-01-01 11:52:06	568	west	40	2	19.59	delivered	\N
1925	2020-01-01 11:52:11	492	islands	83	1	4.76	delivered	\N
1926	2020-01-01 11:53:23	333	islands	49	2	12.30	shipped	\N
1927	2020-01-01 11:53:25	90	east	34	1	84.45	delivered	please before noon please door
1928	2020-01-01 11:53:53	175	north	9	2	84.70	delivered	\N
1929	2020-01-01 11:54:21	17	north	26	4	80.93	paid	\N
1930	2020-01-01 11:54:25	839	south	49	3	12.30	delivered	\N
1931	2020-01-01 11:55:03	185	north	18	3	77.41	delivered	\N
1932	2020-01-01 11:55:16	250	west	2	2	70.37	delivered	\N
1933	2020-01-01 11:56:05	401	west	1	1	81.18	shipped	at gate twice twice leave fragile
1934	2020-01-01 11:56:25	225	coast	59	1	84.20	delivered	\N
1935	2020-01-01 11:57:32	273	north	146	4	43.73	delivered	\N
1936	2020-01-01 11:57:41	92	west	85	2	73.14	delivered	thanks side
1937	2020-01-01 11:57:53	270	coast	43	2	77.16	shipped	\N
1938	2020-01-01 11:58:02	12	west	95	2	55.04	delivered	\N
1939	2020-01-01 11:58:02	3	west	17	3	88.22	delivered	\N
1940	2020-01-01 11:58:25	75	coast	79	1	48.00	paid	\N
1941	2020-01-01 11:59:08	12	west	42	1	87.97	delivered	\N
1942	2020-01-01 11:59:20	392	west	3	1	59.56	delivered	\N
1943	2020-01-01 11:59:50	54	south	10	1	73.89	delivered	twice fragile wrap
1944	2020-01-01 12:00:20	719	coast	112	3	51.27	delivered	\N
1945	2020-01-01 12:00:27	601	south	73	1	22.86	delivered	\N
1946	2020-01-01 12:00:38	463	coast	17	1	88.22	delivered	\N
1947	2020-01-01 12:01:08	333	islands	106	1	26.13	delivered	\N
1948	2020-01-01 12:01:12	149	north	20	2	55.79	shipped	wrap ring before at
1949	2020-01-01 12:01:16	46	east	4	1	48.75	delivered	\N
1950	2020-01-01 12:01:34	24	islands	2	1	70.37	delivered	\N
1951	2020-01-01 12:01:39	76	coast	32	3	16.07	delivered	\N
1952	2020-01-01 12:01:47	430	islands	53	2	59.06	delivered	please leave call leave noon
1953	2020-01-01 12:02:23	335	north	4	1	48.75	delivered	\N
1954	2020-01-01 12:02:41	308	north	13	1	41.46	paid	\N
1955	2020-01-01 12:02:56	332	coast	11	3	63.08	delivered	\N
1956	2020-01-01 12:03:09	224	west	107	1	15.32	shipped	\N
1957	2020-01-01 12:03:14	107	south	86	1	62.33	delivered	\N
1958	2020-01-01 12:03:41	72	south	79	5	48.00	returned	call call twice wrap noon fragile
1959	2020-01-01 12:03:59	20	east	115	1	18.84	paid	\N
1960	2020-01-01 12:03:59	301	south	40	2	19.59	returned	\N
1961	2020-01-01 12:04:36	364	east	7	2	16.32	delivered	leave please gate
1962	2020-01-01 12:04:57	29	east	8	1	5.51	delivered	\N
1963	2020-01-01 12:06:12	56	west	39	2	30.40	delivered	\N
1964	2020-01-01 12:06:41	129	coast	2	2	70.37	delivered	\N
1965	2020-01-01 12:07:00	363	south	55	1	37.44	delivered	wrap fragile leave
1966	2020-01-01 12:07:22	249	east	175	1	90.24	delivered	leave call thanks wrap call side
1967	2020-01-01 12:07:28	88	north	9	1	84.70	delivered	\N
1968	2020-01-01 12:08:29	179	east	12	1	52.27	shipped	\N
1969	2020-01-01 12:08:33	195	south	78	1	58.81	delivered	\N
1970	2020-01-01 12:08:33	217	coast	21	4	44.98	shipped	side thanks side ring
1971	2020-01-01 12:08:46	149	north	14	1	30.65	delivered	noon door
1972	2020-01-01 12:08:48	547	south	46	4	44.73	shipped	\N
1973	2020-01-01 12:09:27	4	west	25	1	91.74	shipped	\N
1974	2020-01-01 12:09:38	77	islands	24	2	12.55	delivered	\N
1975	2020-01-01 12:09:38	17	north	30	1	37.69	delivered	please before at call thanks the
1976	2020-01-01 12:10:37	365	west	111	1	62.08	delivered	\N
1977	2020-01-01 12:11:32	36	south	47	1	33.92	delivered	wrap gate before please door
1978	2020-01-01 12:11:53	372	east	134	4	83.45	delivered	\N
1979	2020-01-01 12:12:21	641	islands	7	1	16.32	delivered	\N
1980	2020-01-01 12:12:30	166	islands	1	1	81.18	delivered	\N
1981	2020-01-01 12:13:05	50	islands	5	1	37.94	delivered	\N
1982	2020-01-01 12:13:11	510	north	103	1	58.56	delivered	\N
1983	2020-01-01 12:13:31	169	south	10	1	73.89	delivered	\N
1984	2020-01-01 12:13:32	49	coast	1	3	81.18	delivered	twice wrap twice noon twice the
1985	2020-01-01 12:13:56	242	west	1	1	81.18	delivered	\N
1986	2020-01-01 12:14:05	160	south	26	1	80.93	delivered	\N
1987	2020-01-01 12:14:23	15	islands	84	1	83.95	returned	at thanks
1988	2020-01-01 12:14:37	48	west	51	2	80.68	paid	\N
1989	2020-01-01 12:14:48	134	east	47	1	33.92	delivered	ring wrap gift ring
1990	2020-01-01 12:15:09	222	east	28	4	59.31	delivered	\N
1991	2020-01-01 12:15:39	515	west	52	1	69.87	shipped	\N
1992	2020-01-01 12:16:15	130	islands	3	1	59.56	delivered	noon call please
1993	2020-01-01 12:16:54	80	south	14	4	30.65	paid	\N
1994	2020-01-01 12:17:03	14	coast	39	2	30.40	delivered	leave noon wrap leave ring
1995	2020-01-01 12:17:38	277	west	65	1	19.34	delivered	\N
1996	2020-01-01 12:17:38	435	east	1	1	81.18	shipped	\N
1997	2020-01-01 12:17:53	679	north	38	3	41.21	returned	\N
1998	2020-01-01 12:17:57	39	west	89	1	29.90	delivered	gate side ring gate thanks
1999	2020-01-01 12:18:11	355	east	7	1	16.32	delivered	\N
2000	2020-01-01 12:18:25	409	west	44	1	66.35	delivered	\N
2001	2020-01-01 12:18:30	99	east	38	1	41.21	delivered	at thanks
2002	2020-01-01 12:18:48	64	east	14	3	30.65	delivered	\N
2003	2020-01-01 12:18:50	394	islands	77	5	69.62	delivered	wrap ring
2004	2020-01-01 12:19:14	16	islands	28	1	59.31	paid	\N
2005	2020-01-01 12:19:41	55	east	9	1	84.70	shipped	at call
2006	2020-01-01 12:19:41	21	west	57	1	15.82	delivered	\N
2007	2020-01-01 12:19:42	41	coast	38	1	41.21	shipped	\N
2008	2020-01-01 12:20:31	231	east	33	4	5.26	shipped	\N
2009	2020-01-01 12:20:52	8	north	67	1	87.72	shipped	\N
2010	2020-01-01 12:21:14	186	south	51	1	80.68	shipped	\N
2011	2020-01-01 12:21:30	58	coast	84	5	83.95	delivered	leave gate ring
2012	2020-01-01 12:22:27	308	north	177	1	68.62	delivered	\N
2013	2020-01-01 12:22:32	32	coast	2	2	70.37	delivered	\N
2014	2020-01-01 12:22:39	367	coast	46	2	44.73	delivered	\N
2015	2020-01-01 12:22:45	39	west	30	1	37.69	delivered	\N
2016	2020-01-01 12:23:33	270	coast	152	1	68.87	delivered	\N
2017	2020-01-01 12:24:13	730	islands	105	1	36.94	delivered	twice thanks ring at before
2018	2020-01-01 12:24:13	132	north	59	1	84.20	delivered	before ring before gate call
2019	2020-01-01 12:24:32	77	islands	23	1	23.36	shipped	\N
2020	2020-01-01 12:24:41	706	south	85	1	73.14	delivered	\N
2021	2020-01-01 12:24:42	295	west	88	1	40.71	delivered	\N
2022	2020-01-01 12:24:55	94	coast	24	3	12.55	delivered	\N
2023	2020-01-01 12:24:56	116	south	6	2	27.13	delivered	\N
2024	2020-01-01 12:24:56	129	coast	91	1	8.28	delivered	\N
2025	2020-01-01 12:24:58	454	west	42	1	87.97	delivered	\N
2026	2020-01-01 12:25:03	807	coast	10	1	73.89	paid	\N
2027	2020-01-01 12:25:04	406	south	1	2	81.18	paid	before door leave
2028	2020-01-01 12:25:16	504	south	17	1	88.22	delivered	\N
2029	2020-01-01 12:25:36	537	north	4	3	48.75	delivered	\N
2030	2020-01-01 12:25:53	136	west	12	1	52.27	shipped	\N
2031	2020-01-01 12:25:54	294	west	10	1	73.89	shipped	gate the at gate thanks before
2032	2020-01-01 12:25:54	5	coast	79	1	48.00	delivered	\N
2033	2020-01-01 12:26:12	648	west	47	1	33.92	delivered	\N
2034	2020-01-01 12:26:52	19	south	116	3	8.03	delivered	\N
2035	2020-01-01 12:27:49	378	north	87	2	51.52	shipped	\N
2036	2020-01-01 12:28:01	282	north	44	2	66.35	delivered	\N
2037	2020-01-01 12:28:01	250	west	75	2	91.24	delivered	\N
2038	2020-01-01 12:28:15	39	west	20	1	55.79	delivered	\N
2039	2020-01-01 12:28:15	21	west	88	2	40.71	delivered	\N
2040	2020-01-01 12:28:41	250	west	69	3	66.10	delivered	door before the fragile
2041	2020-01-01 12:29:02	156	islands	15	4	19.84	paid	\N
2042	2020-01-01 12:29:03	68	islands	103	1	58.56	shipped	\N
2043	2020-01-01 12:29:19	32	coast	17	3	88.22	shipped	\N
2044	2020-01-01 12:29:34	73	east	5	3	37.94	delivered	\N
2045	2020-01-01 12:29:34	193	north	56	1	26.63	delivered	\N
2046	2020-01-01 12:29:37	244	islands	7	1	16.32	delivered	twice fragile please at gate side
2047	2020-01-01 12:30:24	153	west	3	4	59.56	delivered	\N
2048	2020-01-01 12:30:52	220	north	31	1	26.88	delivered	\N
2049	2020-01-01 12:31:27	55	east	10	3	73.89	delivered	\N
2050	2020-01-01 12:31:39	445	west	24	1	12.55	delivered	\N
2051	2020-01-01 12:31:53	172	coast	40	1	19.59	delivered	\N
2052	2020-01-01 12:32:01	66	west	49	1	12.30	delivered	\N
2053	2020-01-01 12:32:19	484	north	29	2	48.50	delivered	\N
2054	2020-01-01 12:32:43	196	east	54	1	48.25	delivered	thanks door twice ring before
2055	2020-01-01 12:32:47	169	south	32	5	16.07	delivered	\N
2056	2020-01-01 12:33:00	174	islands	58	1	5.01	shipped	call at door door the
2057	2020-01-01 12:33:20	482	coast	154	2	47.25	delivered	\N
2058	2020-01-01 12:33:31	370	north	29	3	48.50	delivered	\N
2059	2020-01-01 12:33:40	468	south	3	1	59.56	shipped	\N
2060	2020-01-01 12:33:45	81	east	187	2	50.52	shipped	\N
2061	2020-01-01 12:33:55	31	coast	35	1	73.64	delivered	\N
2062	2020-01-01 12:34:03	47	east	116	2	8.03	delivered	\N
2063	2020-01-01 12:34:33	729	islands	13	3	41.46	delivered	\N
2064	2020-01-01 12:35:03	203	south	6	1	27.13	delivered	\N
2065	2020-01-01 12:35:06	609	south	16	2	9.03	delivered	at leave the leave gate
2066	2020-01-01 12:35:25	158	north	3	2	59.56	delivered	\N
2067	2020-01-01 12:35:44	363	south	64	1	30.15	delivered	leave thanks call before call the
2068	2020-01-01 12:36:31	6	islands	37	3	52.02	delivered	\N
2069	2020-01-01 12:36:49	316	north	17	3	88.22	delivered	\N
2070	2020-01-01 12:37:25	395	islands	109	3	83.70	delivered	\N
2071	2020-01-01 12:37:26	374	west	23	3	23.36	shipped	\N
2072	2020-01-01 12:37:53	71	south	10	1	73.89	delivered	\N
2073	2020-01-01 12:37:56	70	north	54	1	48.25	delivered	thanks gate the fragile the
2074	2020-01-01 12:37:56	330	west	104	1	47.75	delivered	\N
2075	2020-01-01 12:38:32	8	north	57	5	15.82	delivered	\N
2076	2020-01-01 12:38:35	367	coast	5	2	37.94	delivered	before twice leave at at door
2077	2020-01-01 12:38:42	39	west	18	1	77.41	delivered	\N
2078	2020-01-01 12:38:46	32	coast	33	1	5.26	paid	\N
2079	2020-01-01 12:39:06	844	islands	49	2	12.30	delivered	\N
2080	2020-01-01 12:39:36	49	coast	29	1	48.50	delivered	\N
2081	2020-01-01 12:39:41	800	islands	47	1	33.92	paid	\N
2082	2020-01-01 12:39:45	121	islands	2	1	70.37	returned	\N
2083	2020-01-01 12:40:12	583	south	3	1	59.56	delivered	\N
2084	2020-01-01 12:40:34	168	south	107	1	15.32	shipped	\N
2085	2020-01-01 12:41:38	166	islands	82	1	15.57	delivered	twice thanks ring twice leave ring
2086	2020-01-01 12:42:15	622	coast	138	1	40.21	shipped	\N
2087	2020-01-01 12:42:19	200	islands	37	1	52.02	delivered	\N
2088	2020-01-01 12:42:21	80	south	83	4	4.76	delivered	\N
2089	2020-01-01 12:42:22	389	south	40	1	19.59	delivered	\N
2090	2020-01-01 12:43:12	201	islands	83	1	4.76	delivered	\N
2091	2020-01-01 12:43:43	232	east	32	1	16.07	returned	\N
2092	2020-01-01 12:43:43	164	coast	2	1	70.37	delivered	\N
2093	2020-01-01 12:43:49	200	islands	54	2	48.25	delivered	\N
2094	2020-01-01 12:43:49	29	east	3	1	59.56	delivered	\N
2095	2020-01-01 12:43:51	240	east	101	1	80.18	delivered	\N
2096	2020-01-01 12:44:37	87	north	51	1	80.68	shipped	\N
2097	2020-01-01 12:44:51	265	south	16	1	9.03	delivered	\N
2098	2020-01-01 12:45:03	22	west	55	1	37.44	delivered	\N
2099	2020-01-01 12:45:35	318	south	44	1	66.35	delivered	\N
2100	2020-01-01 12:46:12	86	islands	8	1	5.51	shipped	leave leave gift the
2101	2020-01-01 12:46:14	54	south	140	1	18.59	returned	\N
2102	2020-01-01 12:46:17	168	south	6	1	27.13	delivered	\N
2103	2020-01-01 12:46:23	35	north	22	3	34.17	shipped	\N
2104	2020-01-01 12:47:23	500	islands	21	4	44.98	delivered	\N
2105	2020-01-01 12:47:23	29	east	60	1	73.39	delivered	\N
2106	2020-01-01 12:47:29	391	west	132	2	15.07	delivered	gate noon
2107	2020-01-01 12:47:42	240	east	100	3	90.99	delivered	before the leave the
2108	2020-01-01 12:47:43	237	north	56	5	26.63	paid	leave ring
2109	2020-01-01 12:47:48	362	south	15	1	19.84	delivered	\N
2110	2020-01-01 12:48:27	165	islands	104	1	47.75	delivered	\N
2111	2020-01-01 12:48:45	470	east	18	2	77.41	delivered	gate the thanks call noon
2112	2020-01-01 12:48:45	1	south	15	1	19.84	delivered	\N
2113	2020-01-01 12:48:54	201	islands	88	3	40.71	shipped	\N
2114	2020-01-01 12:49:02	141	north	34	1	84.45	delivered	\N
2115	2020-01-01 12:49:42	625	north	30	4	37.69	delivered	\N
2116	2020-01-01 12:50:37	92	west	39	1	30.40	paid	\N
2117	2020-01-01 12:51:40	24	islands	14	1	30.65	delivered	\N
2118	2020-01-01 12:51:48	245	islands	153	1	58.06	delivered	\N
2119	2020-01-01 12:52:17	16	islands	97	3	33.42	delivered	\N
2120	2020-01-01 12:52:21	21	west	9	3	84.70	delivered	the leave wrap
2121	2020-01-01 12:52:49	86	islands	57	2	15.82	shipped	\N
2122	2020-01-01 12:53:06	122	north	1	1	81.18	shipped	\N
2123	2020-01-01 12:53:41	510	north	79	1	48.00	shipped	\N
2124	2020-01-01 12:54:09	466	north	77	1	69.62	delivered	\N
2125	2020-01-01 12:54:48	5	coast	56	1	26.63	delivered	thanks call noon noon leave
2126	2020-01-01 12:55:29	241	east	4	1	48.75	delivered	\N
2127	2020-01-01 12:55:34	787	east	32	1	16.07	delivered	\N
2128	2020-01-01 12:56:03	36	south	1	2	81.18	delivered	\N
2129	2020-01-01 12:56:44	345	south	53	1	59.06	shipped	wrap leave gate thanks
2130	2020-01-01 12:56:54	712	islands	8	1	5.51	shipped	\N
2131	2020-01-01 12:56:55	675	coast	10	1	73.89	shipped	\N
2132	2020-01-01 12:56:55	9	south	57	1	15.82	delivered	\N
2133	2020-01-01 12:57:18	132	north	58	3	5.01	shipped	\N
2134	2020-01-01 12:57:21	227	islands	1	1	81.18	delivered	\N
2135	2020-01-01 12:57:40	184	north	86	1	62.33	delivered	wrap please noon fragile noon
2136	2020-01-01 12:58:20	694	islands	80	3	37.19	delivered	\N
2137	2020-01-01 12:59:07	391	west	68	1	76.91	delivered	side before at call thanks
2138	2020-01-01 12:59:07	529	north	49	1	12.30	shipped	\N
2139	2020-01-01 12:59:12	129	coast	6	2	27.13	delivered	gift door
2140	2020-01-01 12:59:16	181	coast	36	1	62.83	shipped	before twice fragile twice
2141	2020-01-01 13:00:06	165	islands	8	1	5.51	delivered	noon leave door before
2142	2020-01-01 13:00:21	8	north	122	1	33.17	shipped	\N
2143	2020-01-01 13:00:40	236	islands	64	1	30.15	delivered	leave call please
2144	2020-01-01 13:01:39	36	south	35	4	73.64	delivered	\N
2145	2020-01-01 13:01:49	267	east	2	1	70.37	shipped	\N
2146	2020-01-01 13:02:44	46	east	84	1	83.95	paid	\N
2147	2020-01-01 13:02:44	92	west	2	1	70.37	delivered	\N
2148	2020-01-01 13:03:04	10	south	40	1	19.59	delivered	\N
2149	2020-01-01 13:03:35	75	coast	1	1	81.18	delivered	\N
2150	2020-01-01 13:04:09	621	west	82	1	15.57	delivered	gift twice ring
2151	2020-01-01 13:04:09	419	coast	36	1	62.83	delivered	\N
2152	2020-01-01 13:04:23	236	islands	63	1	40.96	delivered	side at gate
2153	2020-01-01 13:04:41	589	islands	39	1	30.40	delivered	\N
2154	2020-01-01 13:04:43	589	islands	4	2	48.75	delivered	\N
2155	2020-01-01 13:04:53	68	islands	63	3	40.96	delivered	\N
2156	2020-01-01 13:04:57	158	north	131	2	25.88	delivered	\N
2157	2020-01-01 13:05:19	95	islands	114	1	29.65	delivered	gift side before noon
2158	2020-01-01 13:06:17	239	south	19	2	66.60	returned	\N
2159	2020-01-01 13:06:20	250	west	16	2	9.03	returned	\N
2160	2020-01-01 13:06:54	369	north	50	5	91.49	delivered	\N
2161	2020-01-01 13:06:55	130	islands	85	1	73.14	delivered	\N
2162	2020-01-01 13:06:55	86	islands	21	1	44.98	shipped	\N
2163	2020-01-01 13:06:59	161	east	18	1	77.41	delivered	\N
2164	2020-01-01 13:07:01	143	east	62	2	51.77	returned	\N
2165	2020-01-01 13:07:11	225	coast	107	3	15.32	delivered	\N
2166	2020-01-01 13:08:10	511	north	4	5	48.75	shipped	\N
2167	2020-01-01 13:08:13	67	coast	77	3	69.62	returned	gate please
2168	2020-01-01 13:08:16	93	coast	6	3	27.13	delivered	noon noon side
2169	2020-01-01 13:08:38	399	east	16	1	9.03	delivered	side wrap wrap wrap
2170	2020-01-01 13:08:44	113	islands	89	2	29.90	shipped	\N
2171	2020-01-01 13:08:58	191	coast	81	1	26.38	delivered	\N
2172	2020-01-01 13:09:39	46	east	1	1	81.18	delivered	\N
2173	2020-01-01 13:10:21	801	north	75	1	91.24	delivered	gate fragile door thanks
2174	2020-01-01 13:10:32	122	north	53	4	59.06	shipped	\N
2175	2020-01-01 13:10:56	228	north	3	3	59.56	delivered	\N
2176	2020-01-01 13:11:03	165	islands	55	1	37.44	delivered	\N
2177	2020-01-01 13:11:04	32	coast	13	1	41.46	delivered	\N
2178	2020-01-01 13:11:58	366	coast	4	1	48.75	delivered	\N
2179	2020-01-01 13:12:18	107	south	9	1	84.70	delivered	\N
2180	2020-01-01 13:13:22	26	north	7	3	16.32	delivered	\N
2181	2020-01-01 13:13:24	169	south	70	2	55.29	delivered	\N
2182	2020-01-01 13:13:50	83	west	83	2	4.76	paid	\N
2183	2020-01-01 13:13:55	345	south	45	1	55.54	delivered	thanks side leave wrap
2184	2020-01-01 13:14:44	58	coast	43	2	77.16	delivered	\N
2185	2020-01-01 13:14:46	2	east	23	2	23.36	shipped	\N
2186	2020-01-01 13:14:53	485	north	9	1	84.70	delivered	the before ring thanks
2187	2020-01-01 13:15:46	50	islands	7	2	16.32	paid	\N
2188	2020-01-01 13:15:49	3	west	112	1	51.27	delivered	\N
2189	2020-01-01 13:16:20	66	west	5	1	37.94	shipped	gift at wrap gift side gift
2190	2020-01-01 13:16:22	133	south	1	1	81.18	delivered	\N
2191	2020-01-01 13:16:23	136	west	52	1	69.87	delivered	fragile wrap side wrap at gate
2192	2020-01-01 13:16:53	3	west	28	2	59.31	delivered	\N
2193	2020-01-01 13:17:14	37	east	1	2	81.18	delivered	\N
2194	2020-01-01 13:18:19	127	west	102	3	69.37	delivered	\N
2195	2020-01-01 13:18:45	115	south	27	1	70.12	delivered	\N
2196	2020-01-01 13:19:26	667	coast	16	2	9.03	shipped	\N
2197	2020-01-01 13:20:19	40	coast	1	1	81.18	delivered	\N
2198	2020-01-01 13:20:33	47	east	103	5	58.56	delivered	\N
2199	2020-01-01 13:20:34	99	east	15	1	19.84	delivered	\N
2200	2020-01-01 13:21:43	515	west	46	2	44.73	delivered	fragile fragile door wrap
2201	2020-01-01 13:21:46	322	coast	1	4	81.18	delivered	\N
2202	2020-01-01 13:21:48	530	south	4	2	48.75	delivered	\N
2203	2020-01-01 13:22:04	220	north	1	4	81.18	shipped	\N
2204	2020-01-01 13:22:06	51	islands	58	1	5.01	shipped	\N
2205	2020-01-01 13:22:15	783	islands	12	3	52.27	delivered	\N
2206	2020-01-01 13:23:41	261	coast	93	1	76.66	delivered	twice gate gate call before
2207	2020-01-01 13:23:46	172	coast	30	1	37.69	delivered	\N
2208	2020-01-01 13:23:56	62	south	105	3	36.94	delivered	the call door the
2209	2020-01-01 13:23:56	182	coast	1	3	81.18	shipped	thanks at door please
2210	2020-01-01 13:23:56	227	islands	87	1	51.52	returned	\N
2211	2020-01-01 13:24:25	586	west	6	1	27.13	delivered	\N
2212	2020-01-01 13:24:37	657	coast	26	3	80.93	paid	please at noon
2213	2020-01-01 13:24:38	532	east	2	5	70.37	delivered	\N
2214	2020-01-01 13:25:03	613	coast	19	3	66.60	delivered	\N
2215	2020-01-01 13:25:29	731	north	14	2	30.65	delivered	\N
2216	2020-01-01 13:25:38	163	west	20	2	55.79	delivered	gate fragile
2217	2020-01-01 13:25:47	3	west	54	1	48.25	shipped	the before the the twice call
2218	2020-01-01 13:26:43	559	west	11	1	63.08	paid	\N
2219	2020-01-01 13:26:43	15	islands	81	3	26.38	paid	\N
2220	2020-01-01 13:27:51	65	west	33	1	5.26	paid	the leave twice call gate at
2221	2020-01-01 13:27:54	80	south	28	2	59.31	delivered	\N
2222	2020-01-01 13:28:33	264	north	12	1	52.27	delivered	\N
2223	2020-01-01 13:28:49	255	north	167	1	86.72	delivered	twice before thanks noon the thanks
2224	2020-01-01 13:28:57	304	west	65	2	19.34	returned	\N
2225	2020-01-01 13:29:17	638	west	9	3	84.70	delivered	the before please thanks side ring
2226	2020-01-01 13:29:33	5	coast	3	5	59.56	paid	\N
2227	2020-01-01 13:29:47	57	west	21	3	44.98	shipped	\N
2228	2020-01-01 13:30:20	197	west	16	4	9.03	delivered	\N
2229	2020-01-01 13:30:48	106	south	4	2	48.75	delivered	\N
2230	2020-01-01 13:31:01	174	islands	3	1	59.56	delivered	\N
2231	2020-01-01 13:31:41	49	coast	16	1	9.03	delivered	twice the
2232	2020-01-01 13:31:58	49	coast	34	3	84.45	delivered	\N
2233	2020-01-01 13:32:02	364	east	13	3	41.46	delivered	\N
2234	2020-01-01 13:32:12	90	east	41	4	8.78	shipped	\N
2235	2020-01-01 13:32:20	325	north	36	1	62.83	delivered	\N
2236	2020-01-01 13:32:30	30	west	6	4	27.13	delivered	door leave noon
2237	2020-01-01 13:32:31	139	islands	46	1	44.73	delivered	before noon
2238	2020-01-01 13:32:39	89	south	15	1	19.84	shipped	\N
2239	2020-01-01 13:32:55	283	south	13	3	41.46	delivered	\N
2240	2020-01-01 13:33:40	128	coast	2	2	70.37	delivered	\N
2241	2020-01-01 13:34:20	59	islands	86	3	62.33	delivered	\N
2242	2020-01-01 13:35:02	39	west	111	3	62.08	delivered	\N
2243	2020-01-01 13:35:09	1	south	171	2	43.48	delivered	\N
2244	2020-01-01 13:35:09	123	north	58	3	5.01	paid	\N
2245	2020-01-01 13:36:12	4	west	75	1	91.24	delivered	\N
2246	2020-01-01 13:36:24	7	islands	120	1	54.79	delivered	\N
2247	2020-01-01 13:36:26	428	coast	35	3	73.64	delivered	\N
2248	2020-01-01 13:36:33	73	east	20	2	55.79	shipped	\N
2249	2020-01-01 13:36:46	267	east	36	1	62.83	delivered	\N
2250	2020-01-01 13:36:50	618	south	22	1	34.17	delivered	\N
2251	2020-01-01 13:37:33	125	east	31	1	26.88	returned	\N
2252	2020-01-01 13:37:40	165	islands	37	1	52.02	shipped	\N
2253	2020-01-01 13:38:47	30	west	106	1	26.13	shipped	\N
2254	2020-01-01 13:39:13	370	north	134	1	83.45	shipped	\N
2255	2020-01-01 13:39:15	74	west	72	1	33.67	shipped	the ring ring thanks
2256	2020-01-01 13:40:32	310	south	14	2	30.65	delivered	\N
2257	2020-01-01 13:40:40	245	islands	111	1	62.08	delivered	gift wrap call twice door twice
2258	2020-01-01 13:41:03	490	coast	85	1	73.14	delivered	\N
2259	2020-01-01 13:41:16	139	islands	24	1	12.55	shipped	\N
2260	2020-01-01 13:41:19	56	west	9	1	84.70	delivered	\N
2261	2020-01-01 13:41:21	61	north	45	3	55.54	delivered	\N
2262	2020-01-01 13:41:34	38	east	38	5	41.21	shipped	\N
2263	2020-01-01 13:42:08	244	islands	116	1	8.03	delivered	\N
2264	2020-01-01 13:42:35	168	south	2	3	70.37	paid	\N
2265	2020-01-01 13:42:58	251	west	2	5	70.37	delivered	\N
2266	2020-01-01 13:43:12	27	south	43	1	77.16	delivered	gift ring
2267	2020-01-01 13:43:23	555	north	105	1	36.94	delivered	\N
2268	2020-01-01 13:43:23	562	islands	59	1	84.20	delivered	please ring ring ring wrap wrap
2269	2020-01-01 13:43:50	307	islands	19	1	66.60	shipped	\N
2270	2020-01-01 13:44:27	209	islands	14	2	30.65	delivered	\N
2271	2020-01-01 13:44:28	433	south	2	2	70.37	delivered	\N
2272	2020-01-01 13:44:31	522	east	6	1	27.13	delivered	\N
2273	2020-01-01 13:44:36	177	south	3	2	59.56	paid	the before the wrap gate
2274	2020-01-01 13:44:57	18	south	30	2	37.69	delivered	call gate
2275	2020-01-01 13:45:33	77	islands	183	1	3.76	delivered	\N
2276	2020-01-01 13:45:42	155	coast	6	1	27.13	delivered	\N
2277	2020-01-01 13:46:15	21	west	117	2	87.22	delivered	\N
2278	2020-01-01 13:47:05	676	coast	159	4	83.20	delivered	\N
2279	2020-01-01 13:47:12	12	west	143	1	76.16	delivered	\N
2280	2020-01-01 13:47:26	5	coast	24	5	12.55	shipped	\N
2281	2020-01-01 13:47:55	98	south	23	3	23.36	delivered	\N
2282	2020-01-01 13:48:28	104	islands	12	1	52.27	delivered	\N
2283	2020-01-01 13:48:56	232	east	19	4	66.60	delivered	\N
2284	2020-01-01 13:48:56	437	coast	78	1	58.81	delivered	before gift leave leave
2285	2020-01-01 13:50:02	120	coast	47	2	33.92	paid	\N
2286	2020-01-01 13:50:06	643	north	136	2	61.83	paid	\N
2287	2020-01-01 13:51:20	75	coast	65	1	19.34	delivered	\N
2288	2020-01-01 13:52:25	126	east	6	3	27.13	delivered	leave noon wrap
2289	2020-01-01 13:52:49	713	north	15	1	19.84	delivered	\N
2290	2020-01-01 13:52:56	23	coast	76	1	80.43	delivered	\N
2291	2020-01-01 13:53:34	496	east	4	1	48.75	delivered	\N
2292	2020-01-01 13:54:11	91	east	12	1	52.27	delivered	please fragile leave leave door
2293	2020-01-01 13:55:16	122	north	9	1	84.70	paid	\N
2294	2020-01-01 13:55:21	86	islands	24	5	12.55	delivered	\N
2295	2020-01-01 13:55:44	202	north	82	2	15.57	delivered	gift side the before side
2296	2020-01-01 13:55:46	237	north	1	1	81.18	delivered	\N
2297	2020-01-01 13:55:57	332	coast	31	1	26.88	delivered	fragile twice door
2298	2020-01-01 13:55:58	407	south	104	3	47.75	delivered	\N
2299	2020-01-01 13:55:58	257	south	20	1	55.79	delivered	\N
2300	2020-01-01 13:56:04	5	coast	70	2	55.29	delivered	\N
2301	2020-01-01 13:57:05	130	islands	31	4	26.88	shipped	\N
2302	2020-01-01 13:57:13	156	islands	7	1	16.32	delivered	\N
2303	2020-01-01 13:57:22	112	islands	108	1	4.51	delivered	\N
2304	2020-01-01 13:58:01	2	east	44	2	66.35	delivered	\N
2305	2020-01-01 13:58:02	219	north	68	2	76.91	returned	\N
2306	2020-01-01 13:58:07	42	islands	33	2	5.26	delivered	\N
2307	2020-01-01 13:59:01	50	islands	9	2	84.70	delivered	\N
2308	2020-01-01 13:59:04	833	west	7	2	16.32	delivered	\N
2309	2020-01-01 13:59:04	229	north	53	2	59.06	delivered	\N
2310	2020-01-01 13:59:14	102	coast	9	2	84.70	delivered	\N
2311	2020-01-01 13:59:20	687	north	62	1	51.77	shipped	\N
2312	2020-01-01 14:00:16	501	islands	37	1	52.02	delivered	call gate thanks thanks wrap fragile
2313	2020-01-01 14:00:37	6	islands	91	5	8.28	returned	\N
2314	2020-01-01 14:00:55	259	west	46	1	44.73	shipped	\N
2315	2020-01-01 14:01:22	15	islands	73	4	22.86	delivered	\N
2316	2020-01-01 14:01:46	317	north	19	2	66.60	delivered	ring noon thanks fragile thanks
2317	2020-01-01 14:02:04	227	islands	72	1	33.67	delivered	fragile side wrap gift
2318	2020-01-01 14:02:26	179	east	84	1	83.95	shipped	\N
2319	2020-01-01 14:02:26	80	south	2	1	70.37	shipped	\N
2320	2020-01-01 14:02:34	378	north	120	3	54.79	delivered	\N
2321	2020-01-01 14:02:40	220	north	76	4	80.43	delivered	\N
2322	2020-01-01 14:03:10	76	coast	91	2	8.28	delivered	\N
2323	2020-01-01 14:03:13	237	north	89	1	29.90	delivered	the fragile ring before thanks ring
2324	2020-01-01 14:04:25	105	north	2	2	70.37	delivered	leave thanks
2325	2020-01-01 14:05:19	368	islands	2	1	70.37	delivered	\N
2326	2020-01-01 14:05:23	484	north	45	1	55.54	delivered	\N
2327	2020-01-01 14:05:53	78	north	117	1	87.22	delivered	\N
2328	2020-01-01 14:06:49	3	west	4	3	48.75	paid	call thanks side the ring gift
2329	2020-01-01 14:06:50	302	east	26	3	80.93	shipped	\N
2330	2020-01-01 14:07:32	10	south	38	1	41.21	delivered	\N
2331	2020-01-01 14:08:13	739	islands	18	1	77.41	delivered	\N
2332	2020-01-01 14:08:47	35	north	2	1	70.37	delivered	\N
2333	2020-01-01 14:09:15	359	islands	41	1	8.78	delivered	\N
2334	2020-01-01 14:09:40	181	coast	8	2	5.51	delivered	\N
2335	2020-01-01 14:09:55	108	east	60	1	73.39	delivered	at noon side call call ring
2336	2020-01-01 14:10:02	102	coast	25	3	91.74	delivered	\N
2337	2020-01-01 14:10:02	47	east	50	2	91.49	delivered	\N
2338	2020-01-01 14:10:12	221	south	40	1	19.59	delivered	\N
2339	2020-01-01 14:11:35	125	east	46	4	44.73	shipped	\N
2340	2020-01-01 14:11:56	393	coast	49	1	12.30	delivered	\N
2341	2020-01-01 14:12:05	79	north	134	3	83.45	delivered	\N
2342	2020-01-01 14:12:22	189	west	150	1	90.49	paid	\N
2343	2020-01-01 14:12:30	73	east	76	5	80.43	delivered	\N
2344	2020-01-01 14:13:00	98	south	16	1	9.03	delivered	\N
2345	2020-01-01 14:13:08	23	coast	13	3	41.46	paid	\N
2346	2020-01-01 14:13:12	322	coast	1	1	81.18	delivered	wrap leave thanks
2347	2020-01-01 14:13:25	216	west	112	1	51.27	returned	\N
2348	2020-01-01 14:13:34	15	islands	32	1	16.07	paid	\N
2349	2020-01-01 14:14:05	314	coast	83	1	4.76	shipped	side ring gate
2350	2020-01-01 14:14:12	271	islands	94	1	65.85	delivered	\N
2351	2020-01-01 14:14:36	167	north	101	1	80.18	returned	\N
2352	2020-01-01 14:14:36	66	west	144	1	65.35	shipped	\N
2353	2020-01-01 14:15:24	20	east	34	1	84.45	delivered	\N
2354	2020-01-01 14:15:24	281	north	1	2	81.18	delivered	\N
2355	2020-01-01 14:16:04	68	islands	100	4	90.99	delivered	before wrap please
2356	2020-01-01 14:16:25	147	islands	122	4	33.17	delivered	\N
2357	2020-01-01 14:16:27	2	east	11	2	63.08	shipped	\N
2358	2020-01-01 14:16:41	63	south	20	1	55.79	delivered	\N
2359	2020-01-01 14:17:12	258	east	64	1	30.15	delivered	\N
2360	2020-01-01 14:17:24	3	west	146	2	43.73	shipped	\N
2361	2020-01-01 14:17:31	361	north	40	1	19.59	delivered	\N
2362	2020-01-01 14:17:42	527	islands	131	1	25.88	paid	\N
2363	2020-01-01 14:18:38	332	coast	28	2	59.31	delivered	please fragile ring side
2364	2020-01-01 14:18:43	224	west	134	1	83.45	paid	\N
2365	2020-01-01 14:19:29	295	west	34	5	84.45	shipped	\N
2366	2020-01-01 14:19:41	30	west	115	1	18.84	delivered	\N
2367	2020-01-01 14:20:09	68	islands	23	1	23.36	delivered	\N
2368	2020-01-01 14:20:16	42	islands	78	1	58.81	delivered	\N
2369	2020-01-01 14:20:45	81	east	19	1	66.60	paid	\N
2370	2020-01-01 14:21:19	269	coast	11	1	63.08	delivered	\N
2371	2020-01-01 14:21:36	46	east	128	2	58.31	returned	call please
2372	2020-01-01 14:22:01	128	coast	8	2	5.51	delivered	gate gift wrap noon please fragile
2373	2020-01-01 14:22:01	224	west	72	1	33.67	delivered	\N
2374	2020-01-01 14:22:19	469	east	2	1	70.37	delivered	\N
2375	2020-01-01 14:22:19	142	south	41	1	8.78	delivered	\N
2376	2020-01-01 14:22:51	375	coast	14	1	30.65	delivered	\N
2377	2020-01-01 14:23:08	142	south	10	1	73.89	paid	\N
2378	2020-01-01 14:23:24	131	north	21	3	44.98	delivered	\N
2379	2020-01-01 14:24:27	28	east	3	2	59.56	delivered	fragile call door at wrap
2380	2020-01-01 14:24:37	244	islands	51	1	80.68	delivered	\N
2381	2020-01-01 14:24:37	197	west	34	3	84.45	delivered	\N
2382	2020-01-01 14:25:03	313	west	37	1	52.02	delivered	\N
2383	2020-01-01 14:25:14	79	north	39	1	30.40	returned	\N
2384	2020-01-01 14:25:47	130	islands	9	1	84.70	delivered	the wrap wrap before please ring
2385	2020-01-01 14:26:00	581	north	75	2	91.24	delivered	\N
2386	2020-01-01 14:26:00	202	north	32	1	16.07	delivered	at the twice
2387	2020-01-01 14:26:14	23	coast	98	1	22.61	delivered	\N
2388	2020-01-01 14:26:27	257	south	9	1	84.70	delivered	please call
2389	2020-01-01 14:26:36	93	coast	55	1	37.44	delivered	\N
2390	2020-01-01 14:27:06	508	coast	114	1	29.65	delivered	\N
2391	2020-01-01 14:27:25	499	coast	77	1	69.62	delivered	\N
2392	2020-01-01 14:27:46	222	east	103	1	58.56	shipped	\N
2393	2020-01-01 14:28:08	2	east	143	1	76.16	delivered	\N
2394	2020-01-01 14:28:08	382	east	79	2	48.00	delivered	please noon gift before side
2395	2020-01-01 14:28:22	533	west	73	1	22.86	delivered	\N
2396	2020-01-01 14:29:14	40	coast	95	2	55.04	delivered	\N
2397	2020-01-01 14:29:33	262	islands	40	3	19.59	delivered	\N
2398	2020-01-01 14:29:41	119	west	95	2	55.04	delivered	\N
2399	2020-01-01 14:29:51	78	north	90	1	19.09	delivered	\N
2400	2020-01-01 14:30:33	442	south	7	1	16.32	delivered	\N
2401	2020-01-01 14:30:35	19	south	50	1	91.49	delivered	\N
2402	2020-01-01 14:30:59	109	west	13	1	41.46	shipped	\N
2403	2020-01-01 14:31:43	298	islands	116	1	8.03	delivered	\N
2404	2020-01-01 14:32:39	92	west	115	1	18.84	returned	\N
2405	2020-01-01 14:32:39	307	islands	40	1	19.59	delivered	\N
2406	2020-01-01 14:32:39	12	west	28	1	59.31	shipped	\N
2407	2020-01-01 14:32:51	154	west	50	2	91.49	delivered	\N
2408	2020-01-01 14:33:41	103	islands	68	1	76.91	delivered	before door noon door side wrap
2409	2020-01-01 14:34:30	2	east	5	1	37.94	delivered	\N
2410	2020-01-01 14:35:05	66	west	11	1	63.08	shipped	\N
2411	2020-01-01 14:35:25	4	west	3	1	59.56	shipped	noon noon leave noon wrap twice
2412	2020-01-01 14:35:25	333	islands	27	1	70.12	delivered	\N
2413	2020-01-01 14:35:35	66	west	55	1	37.44	delivered	at gate thanks leave leave thanks
2414	2020-01-01 14:35:39	260	west	12	1	52.27	delivered	\N
2415	2020-01-01 14:36:16	255	north	43	1	77.16	shipped	\N
2416	2020-01-01 14:36:40	68	islands	13	1	41.46	paid	\N
2417	2020-01-01 14:36:49	54	south	28	1	59.31	delivered	\N
2418	2020-01-01 14:36:58	13	west	36	1	62.83	delivered	\N
2419	2020-01-01 14:37:28	15	islands	110	1	72.89	shipped	ring the
2420	2020-01-01 14:37:28	11	east	153	2	58.06	delivered	please ring please twice call
2421	2020-01-01 14:37:37	35	north	15	2	19.84	delivered	\N
2422	2020-01-01 14:38:20	33	islands	81	2	26.38	delivered	\N
2423	2020-01-01 14:38:36	149	north	28	1	59.31	paid	gift gate side twice
2424	2020-01-01 14:38:46	297	islands	58	3	5.01	shipped	\N
2425	2020-01-01 14:39:06	11	east	16	1	9.03	delivered	the gift gift
2426	2020-01-01 14:39:11	239	south	32	2	16.07	delivered	\N
2427	2020-01-01 14:39:12	231	east	34	1	84.45	delivered	\N
2428	2020-01-01 14:39:25	210	islands	2	1	70.37	delivered	\N
2429	2020-01-01 14:39:32	53	south	8	1	5.51	delivered	\N
2430	2020-01-01 14:39:32	9	south	5	1	37.94	paid	\N
2431	2020-01-01 14:39:38	681	east	45	1	55.54	delivered	\N
2432	2020-01-01 14:40:07	100	west	25	1	91.74	delivered	\N
2433	2020-01-01 14:40:42	124	south	29	1	48.50	shipped	\N
2434	2020-01-01 14:41:21	16	islands	7	3	16.32	delivered	side ring
2435	2020-01-01 14:42:32	400	west	64	1	30.15	delivered	\N
2436	2020-01-01 14:42:32	101	west	37	3	52.02	delivered	\N
2437	2020-01-01 14:43:33	100	west	149	3	11.30	delivered	\N
2438	2020-01-01 14:44:04	368	islands	47	1	33.92	delivered	\N
2439	2020-01-01 14:45:09	42	islands	21	1	44.98	paid	\N
2440	2020-01-01 14:45:13	117	east	43	1	77.16	delivered	\N
2441	2020-01-01 14:45:15	350	islands	76	1	80.43	delivered	\N
2442	2020-01-01 14:45:49	382	east	5	3	37.94	delivered	please fragile wrap gate
2443	2020-01-01 14:46:00	184	north	93	1	76.66	delivered	\N
2444	2020-01-01 14:46:54	223	east	22	1	34.17	paid	\N
2445	2020-01-01 14:47:57	337	east	3	1	59.56	shipped	\N
2446	2020-01-01 14:48:09	371	south	47	1	33.92	shipped	\N
2447	2020-01-01 14:48:51	101	west	31	1	26.88	shipped	\N
2448	2020-01-01 14:49:05	230	south	24	2	12.55	delivered	the at the twice leave
2449	2020-01-01 14:49:49	194	north	153	1	58.06	returned	the twice at noon noon
2450	2020-01-01 14:50:05	8	north	117	1	87.22	delivered	\N
2451	2020-01-01 14:50:17	11	east	142	2	86.97	delivered	\N
2452	2020-01-01 14:50:55	100	west	131	1	25.88	delivered	gate noon at twice at
2453	2020-01-01 14:51:52	301	south	82	1	15.57	delivered	\N
2454	2020-01-01 14:51:53	48	west	39	1	30.40	delivered	\N
2455	2020-01-01 14:52:05	217	coast	169	2	65.10	shipped	noon ring
2456	2020-01-01 14:52:30	222	east	2	2	70.37	delivered	\N
2457	2020-01-01 14:52:38	17	north	54	3	48.25	delivered	\N
2458	2020-01-01 14:53:36	369	north	2	1	70.37	delivered	\N
2459	2020-01-01 14:53:56	59	islands	67	3	87.72	delivered	side gift side before leave leave
2460	2020-01-01 14:54:40	208	coast	40	1	19.59	delivered	\N
2461	2020-01-01 14:55:49	653	south	12	3	52.27	delivered	\N
2462	2020-01-01 14:56:50	341	islands	136	1	61.83	delivered	\N
2463	2020-01-01 14:57:24	242	west	14	3	30.65	delivered	\N
2464	2020-01-01 14:57:43	1	south	156	1	25.63	delivered	\N
2465	2020-01-01 14:57:54	157	islands	8	4	5.51	delivered	please ring door gate
2466	2020-01-01 14:57:58	232	east	132	1	15.07	delivered	\N
2467	2020-01-01 14:58:01	319	east	23	3	23.36	delivered	\N
2468	2020-01-01 14:58:20	364	east	47	2	33.92	delivered	\N
2469	2020-01-01 14:59:35	307	islands	55	2	37.44	delivered	thanks door leave door
2470	2020-01-01 14:59:45	55	east	17	1	88.22	shipped	\N
2471	2020-01-01 15:00:01	236	islands	36	1	62.83	delivered	\N
2472	2020-01-01 15:00:32	192	islands	97	1	33.42	paid	\N
2473	2020-01-01 15:01:33	254	islands	82	3	15.57	delivered	at call door noon
2474	2020-01-01 15:02:14	129	coast	134	1	83.45	paid	\N
2475	2020-01-01 15:03:25	1	south	153	1	58.06	delivered	\N
2476	2020-01-01 15:04:31	58	coast	5	1	37.94	delivered	\N
2477	2020-01-01 15:05:31	391	west	62	2	51.77	delivered	\N
2478	2020-01-01 15:06:36	150	south	24	3	12.55	delivered	ring ring
2479	2020-01-01 15:06:52	1	south	25	3	91.74	delivered	\N
2480	2020-01-01 15:06:52	666	coast	135	1	72.64	delivered	thanks leave gate gate ring call
2481	2020-01-01 15:07:02	378	north	103	1	58.56	returned	\N
2482	2020-01-01 15:07:04	8	north	115	1	18.84	delivered	\N
2483	2020-01-01 15:07:20	312	west	3	1	59.56	delivered	\N
2484	2020-01-01 15:07:28	253	islands	3	1	59.56	shipped	\N
2485	2020-01-01 15:07:37	116	south	51	2	80.68	returned	\N
2486	2020-01-01 15:07:51	28	east	36	1	62.83	delivered	\N
2487	2020-01-01 15:08:03	378	north	90	1	19.09	delivered	gift leave at the ring
2488	2020-01-01 15:08:47	353	south	3	4	59.56	delivered	\N
2489	2020-01-01 15:08:47	349	coast	56	1	26.63	delivered	wrap fragile
2490	2020-01-01 15:08:48	205	east	156	1	25.63	delivered	\N
2491	2020-01-01 15:08:56	298	islands	4	3	48.75	delivered	gift thanks before call the noon
2492	2020-01-01 15:09:18	231	east	162	3	50.77	delivered	\N
2493	2020-01-01 15:09:28	445	west	13	1	41.46	delivered	\N
2494	2020-01-01 15:10:34	181	coast	7	2	16.32	delivered	at call thanks
2495	2020-01-01 15:11:20	20	east	31	1	26.88	shipped	gate gate noon call the
2496	2020-01-01 15:11:29	316	north	2	1	70.37	delivered	noon the gift
2497	2020-01-01 15:12:08	191	coast	12	4	52.27	delivered	\N
2498	2020-01-01 15:12:10	470	east	7	1	16.32	returned	\N
2499	2020-01-01 15:12:10	233	west	19	2	66.60	delivered	at noon before fragile gate door
2500	2020-01-01 15:12:24	1	south	53	3	59.06	delivered	\N
2501	2020-01-01 15:12:28	330	west	9	1	84.70	delivered	\N
2502	2020-01-01 15:12:43	530	south	3	2	59.56	delivered	\N
2503	2020-01-01 15:12:44	86	islands	17	1	88.22	delivered	\N
2504	2020-01-01 15:13:03	19	south	26	4	80.93	delivered	\N
2505	2020-01-01 15:13:47	692	west	6	4	27.13	shipped	\N
2506	2020-01-01 15:14:01	422	north	4	3	48.75	delivered	\N
2507	2020-01-01 15:14:03	270	coast	95	4	55.04	delivered	\N
2508	2020-01-01 15:14:35	637	east	64	4	30.15	delivered	\N
2509	2020-01-01 15:14:41	102	coast	11	2	63.08	delivered	\N
2510	2020-01-01 15:14:56	776	north	40	2	19.59	paid	twice side
2511	2020-01-01 15:15:00	522	east	185	1	72.14	delivered	\N
2512	2020-01-01 15:15:02	147	islands	75	1	91.24	delivered	the ring
2513	2020-01-01 15:15:04	317	north	37	3	52.02	delivered	\N
2514	2020-01-01 15:15:13	17	north	34	1	84.45	delivered	\N
2515	2020-01-01 15:16:04	54	south	19	1	66.60	shipped	\N
2516	2020-01-01 15:16:31	26	north	138	4	40.21	delivered	\N
2517	2020-01-01 15:16:52	86	islands	55	4	37.44	delivered	side fragile please
2518	2020-01-01 15:17:14	619	east	73	4	22.86	shipped	\N
2519	2020-01-01 15:17:38	608	north	60	1	73.39	delivered	\N
2520	2020-01-01 15:17:45	3	west	15	1	19.84	delivered	wrap gate door gift before thanks
2521	2020-01-01 15:17:48	208	coast	9	1	84.70	returned	\N
2522	2020-01-01 15:17:58	13	west	62	1	51.77	shipped	\N
2523	2020-01-01 15:17:58	327	south	76	1	80.43	delivered	\N
2524	2020-01-01 15:18:01	8	north	61	2	62.58	delivered	\N
2525	2020-01-01 15:18:14	86	islands	2	1	70.37	delivered	\N
2526	2020-01-01 15:18:22	164	coast	13	1	41.46	delivered	\N
2527	2020-01-01 15:19:13	124	south	10	1	73.89	shipped	\N
2528	2020-01-01 15:20:22	251	west	8	3	5.51	delivered	\N
2529	2020-01-01 15:20:38	218	islands	21	1	44.98	delivered	\N
2530	2020-01-01 15:21:21	297	islands	30	1	37.69	returned	\N
2531	2020-01-01 15:21:34	143	east	80	1	37.19	shipped	\N
2532	2020-01-01 15:21:37	8	north	17	1	88.22	delivered	\N
2533	2020-01-01 15:21:40	550	west	9	4	84.70	returned	\N
2534	2020-01-01 15:22:04	148	islands	29	1	48.50	delivered	\N
2535	2020-01-01 15:22:29	410	west	176	1	79.43	delivered	\N
2536	2020-01-01 15:22:31	27	south	27	2	70.12	delivered	\N
2537	2020-01-01 15:23:53	109	west	47	1	33.92	delivered	\N
2538	2020-01-01 15:23:55	126	east	142	1	86.97	delivered	ring please door before
2539	2020-01-01 15:23:59	54	south	11	1	63.08	delivered	side thanks thanks twice side thanks
2540	2020-01-01 15:24:54	4	west	25	1	91.74	delivered	ring gate wrap the door side
2541	2020-01-01 15:25:33	661	north	1	1	81.18	shipped	\N
2542	2020-01-01 15:25:33	132	north	106	3	26.13	delivered	\N
2543	2020-01-01 15:25:45	312	west	61	1	62.58	shipped	\N
2544	2020-01-01 15:25:45	168	south	90	1	19.09	delivered	please call twice fragile
2545	2020-01-01 15:26:06	118	west	80	2	37.19	shipped	\N
2546	2020-01-01 15:26:12	214	east	4	2	48.75	delivered	\N
2547	2020-01-01 15:26:20	39	west	76	5	80.43	delivered	\N
2548	2020-01-01 15:26:23	46	east	1	3	81.18	delivered	gift leave noon please
2549	2020-01-01 15:26:24	6	islands	5	3	37.94	paid	\N
2550	2020-01-01 15:26:43	4	west	59	1	84.20	delivered	\N
2551	2020-01-01 15:27:01	18	south	57	4	15.82	delivered	\N
2552	2020-01-01 15:27:53	76	coast	67	1	87.72	delivered	\N
2553	2020-01-01 15:27:54	12	west	5	1	37.94	delivered	\N
2554	2020-01-01 15:28:04	862	islands	20	1	55.79	delivered	\N
2555	2020-01-01 15:28:13	336	south	92	1	87.47	paid	\N
2556	2020-01-01 15:28:35	650	islands	72	1	33.67	delivered	\N
2557	2020-01-01 15:28:49	1	south	51	2	80.68	shipped	gift ring the call fragile side
2558	2020-01-01 15:29:53	23	coast	7	2	16.32	delivered	\N
2559	2020-01-01 15:30:42	225	coast	27	4	70.12	shipped	call ring door ring leave call
2560	2020-01-01 15:31:36	141	north	24	2	12.55	delivered	\N
2561	2020-01-01 15:31:43	357	west	168	2	75.91	returned	ring the thanks
2562	2020-01-01 15:31:49	86	islands	79	1	48.00	shipped	\N
2563	2020-01-01 15:31:50	233	west	148	5	22.11	delivered	gift noon
2564	2020-01-01 15:32:15	873	north	78	1	58.81	shipped	wrap leave gift door fragile
2565	2020-01-01 15:32:36	231	east	35	5	73.64	delivered	\N
2566	2020-01-01 15:32:44	619	east	163	2	39.96	shipped	\N
2567	2020-01-01 15:32:56	162	west	8	1	5.51	delivered	\N
2568	2020-01-01 15:33:03	241	east	33	1	5.26	returned	thanks wrap leave
2569	2020-01-01 15:33:08	78	north	106	1	26.13	delivered	\N
2570	2020-01-01 15:33:38	344	south	16	1	9.03	delivered	\N
2571	2020-01-01 15:33:45	97	north	90	1	19.09	delivered	\N
2572	2020-01-01 15:34:30	644	south	47	1	33.92	shipped	\N
2573	2020-01-01 15:34:43	301	south	79	1	48.00	delivered	\N
2574	2020-01-01 15:34:59	309	south	39	5	30.40	delivered	\N
2575	2020-01-01 15:35:52	454	west	77	4	69.62	shipped	\N
2576	2020-01-01 15:36:02	192	islands	56	1	26.63	delivered	\N
2577	2020-01-01 15:36:10	22	west	19	1	66.60	delivered	at fragile leave before twice noon
2578	2020-01-01 15:36:11	129	coast	3	1	59.56	delivered	gift ring thanks door
2579	2020-01-01 15:36:46	573	north	1	1	81.18	delivered	\N
2580	2020-01-01 15:36:57	251	west	157	2	14.82	delivered	\N
2581	2020-01-01 15:36:58	63	south	105	1	36.94	delivered	\N
2582	2020-01-01 15:37:11	218	islands	167	1	86.72	delivered	\N
2583	2020-01-01 15:37:30	24	islands	72	1	33.67	delivered	\N
2584	2020-01-01 15:37:45	58	coast	32	1	16.07	delivered	\N
2585	2020-01-01 15:37:50	851	coast	62	1	51.77	delivered	gift at thanks
2586	2020-01-01 15:38:03	147	islands	5	1	37.94	delivered	\N
2587	2020-01-01 15:38:45	12	west	9	1	84.70	returned	side noon
2588	2020-01-01 15:38:46	630	west	119	1	65.60	delivered	\N
2589	2020-01-01 15:39:26	645	south	27	5	70.12	returned	\N
2590	2020-01-01 15:39:45	71	south	2	1	70.37	delivered	\N
2591	2020-01-01 15:40:19	10	south	142	1	86.97	delivered	\N
2592	2020-01-01 15:40:54	506	west	17	1	88.22	shipped	thanks at noon please the at
2593	2020-01-01 15:41:31	597	islands	39	2	30.40	delivered	\N
2594	2020-01-01 15:41:34	124	south	1	1	81.18	delivered	\N
2595	2020-01-01 15:41:38	147	islands	13	1	41.46	delivered	\N
2596	2020-01-01 15:41:39	53	south	93	1	76.66	returned	\N
2597	2020-01-01 15:41:43	1	south	126	3	79.93	delivered	\N
2598	2020-01-01 15:42:28	261	coast	5	1	37.94	paid	\N
2599	2020-01-01 15:42:44	131	north	6	2	27.13	paid	\N
2600	2020-01-01 15:42:45	177	south	41	3	8.78	shipped	\N
2601	2020-01-01 15:42:49	80	south	9	1	84.70	delivered	ring twice
2602	2020-01-01 15:43:08	360	islands	31	3	26.88	delivered	\N
2603	2020-01-01 15:44:12	105	north	175	1	90.24	delivered	\N
2604	2020-01-01 15:44:20	13	west	100	1	90.99	returned	\N
2605	2020-01-01 15:44:20	624	islands	73	1	22.86	delivered	twice at
2606	2020-01-01 15:44:39	527	islands	15	1	19.84	delivered	wrap gate
2607	2020-01-01 15:45:24	158	north	10	2	73.89	delivered	\N
2608	2020-01-01 15:45:28	40	coast	10	1	73.89	shipped	\N
2609	2020-01-01 15:45:34	153	west	17	4	88.22	shipped	\N
2610	2020-01-01 15:46:01	89	south	16	1	9.03	delivered	\N
2611	2020-01-01 15:46:11	78	north	20	1	55.79	returned	\N
2612	2020-01-01 15:46:39	172	coast	29	3	48.50	delivered	\N
2613	2020-01-01 15:46:50	49	coast	18	1	77.41	delivered	\N
2614	2020-01-01 15:47:34	450	south	9	5	84.70	shipped	\N
2615	2020-01-01 15:48:15	186	south	47	1	33.92	delivered	twice the call
2616	2020-01-01 15:49:07	20	east	38	3	41.21	shipped	\N
2617	2020-01-01 15:49:45	278	coast	18	5	77.41	delivered	please call gate call twice door
2618	2020-01-01 15:49:45	357	west	22	1	34.17	delivered	fragile before fragile please please wrap
2619	2020-01-01 15:49:56	36	south	181	1	25.38	delivered	\N
2620	2020-01-01 15:50:28	10	south	61	1	62.58	delivered	noon gate noon door twice
2621	2020-01-01 15:50:30	56	west	64	1	30.15	delivered	\N
2622	2020-01-01 15:51:09	31	coast	2	1	70.37	paid	\N
2623	2020-01-01 15:51:44	71	south	21	1	44.98	returned	\N
2624	2020-01-01 15:52:07	560	coast	44	1	66.35	delivered	\N
2625	2020-01-01 15:52:48	83	west	104	2	47.75	delivered	at gift the at twice ring
2626	2020-01-01 15:52:50	200	islands	18	1	77.41	delivered	door at call wrap fragile
2627	2020-01-01 15:52:52	682	west	90	3	19.09	delivered	call side wrap
2628	2020-01-01 15:52:58	369	north	30	1	37.69	delivered	\N
2629	2020-01-01 15:53:11	694	islands	38	1	41.21	shipped	leave please
2630	2020-01-01 15:53:32	304	west	111	4	62.08	delivered	\N
2631	2020-01-01 15:53:33	124	south	73	3	22.86	delivered	\N
2632	2020-01-01 15:53:59	33	islands	44	3	66.35	returned	\N
2633	2020-01-01 15:54:14	535	islands	19	1	66.60	delivered	\N
2634	2020-01-01 15:54:27	8	north	104	1	47.75	shipped	\N
2635	2020-01-01 15:54:40	31	coast	8	3	5.51	delivered	leave twice noon
2636	2020-01-01 15:54:50	14	coast	109	2	83.70	delivered	\N
2637	2020-01-01 15:55:11	138	coast	83	1	4.76	delivered	side at gate leave twice noon
2638	2020-01-01 15:55:28	698	south	109	4	83.70	delivered	\N
2639	2020-01-01 15:56:32	209	islands	27	1	70.12	paid	\N
2640	2020-01-01 15:56:44	121	islands	10	3	73.89	delivered	leave ring noon
2641	2020-01-01 15:57:31	2	east	64	1	30.15	delivered	please side the call gift side
2642	2020-01-01 15:57:49	225	coast	33	1	5.26	delivered	\N
2643	2020-01-01 15:58:52	18	south	19	3	66.60	delivered	\N
2644	2020-01-01 15:59:07	666	coast	1	1	81.18	paid	\N
2645	2020-01-01 15:59:08	31	coast	1	3	81.18	delivered	\N
2646	2020-01-01 15:59:18	41	coast	11	1	63.08	shipped	door door before please
2647	2020-01-01 16:00:00	51	islands	36	1	62.83	delivered	\N
2648	2020-01-01 16:01:00	240	east	65	2	19.34	shipped	\N
2649	2020-01-01 16:01:06	144	east	63	2	40.96	delivered	\N
2650	2020-01-01 16:01:20	449	north	57	1	15.82	delivered	\N
2651	2020-01-01 16:01:26	488	west	90	3	19.09	delivered	\N
2652	2020-01-01 16:02:12	74	west	9	1	84.70	shipped	\N
2653	2020-01-01 16:02:20	329	east	45	1	55.54	delivered	\N
2654	2020-01-01 16:03:24	435	east	43	2	77.16	delivered	\N
2655	2020-01-01 16:03:59	343	north	39	1	30.40	delivered	\N
2656	2020-01-01 16:03:59	50	islands	79	1	48.00	delivered	\N
2657	2020-01-01 16:05:03	38	east	29	4	48.50	delivered	\N
2658	2020-01-01 16:05:35	126	east	31	1	26.88	delivered	\N
2659	2020-01-01 16:05:44	183	islands	27	1	70.12	delivered	\N
2660	2020-01-01 16:06:11	67	coast	8	1	5.51	shipped	\N
2661	2020-01-01 16:06:16	180	west	3	2	59.56	shipped	\N
2662	2020-01-01 16:06:24	197	west	29	1	48.50	returned	\N
2663	2020-01-01 16:06:24	39	west	27	1	70.12	delivered	\N
2664	2020-01-01 16:06:24	752	east	29	2	48.50	delivered	\N
2665	2020-01-01 16:07:26	164	coast	29	1	48.50	delivered	\N
2666	2020-01-01 16:07:31	135	east	1	1	81.18	delivered	noon fragile gate
2667	2020-01-01 16:08:02	302	east	70	2	55.29	delivered	ring leave side gate
2668	2020-01-01 16:09:08	63	south	134	4	83.45	delivered	\N
2669	2020-01-01 16:09:18	195	south	42	3	87.97	delivered	\N
2670	2020-01-01 16:09:20	385	coast	78	1	58.81	paid	\N
2671	2020-01-01 16:09:50	308	north	111	1	62.08	delivered	ring gate
2672	2020-01-01 16:10:51	168	south	80	3	37.19	delivered	side twice at noon fragile gate
2673	2020-01-01 16:10:52	83	west	2	1	70.37	delivered	twice side thanks
2674	2020-01-01 16:10:58	243	coast	30	1	37.69	delivered	\N
2675	2020-01-01 16:10:59	377	islands	57	1	15.82	delivered	\N
2676	2020-01-01 16:10:59	440	north	123	1	22.36	delivered	\N
2677	2020-01-01 16:11:27	5	coast	11	1	63.08	delivered	\N
2678	2020-01-01 16:12:31	1	south	34	1	84.45	delivered	\N
2679	2020-01-01 16:12:33	160	south	50	1	91.49	delivered	gift ring twice
2680	2020-01-01 16:13:15	713	north	22	1	34.17	shipped	\N
2681	2020-01-01 16:13:18	126	east	45	2	55.54	delivered	\N
2682	2020-01-01 16:13:42	219	north	62	2	51.77	delivered	noon wrap fragile noon
2683	2020-01-01 16:14:13	127	west	154	1	47.25	shipped	\N
2684	2020-01-01 16:14:34	159	south	94	2	65.85	delivered	\N
2685	2020-01-01 16:15:25	414	north	9	1	84.70	delivered	gift call
2686	2020-01-01 16:15:31	22	west	4	1	48.75	delivered	leave side
2687	2020-01-01 16:16:09	380	south	48	5	23.11	delivered	\N
2688	2020-01-01 16:17:05	470	east	8	1	5.51	delivered	\N
2689	2020-01-01 16:17:12	622	coast	16	4	9.03	delivered	\N
2690	2020-01-01 16:18:08	710	coast	53	1	59.06	delivered	thanks gate gift fragile gift
2691	2020-01-01 16:18:57	341	islands	2	1	70.37	shipped	\N
2692	2020-01-01 16:18:57	41	coast	39	2	30.40	delivered	\N
2693	2020-01-01 16:19:13	642	islands	112	2	51.27	shipped	\N
2694	2020-01-01 16:19:18	201	islands	5	1	37.94	shipped	twice door
2695	2020-01-01 16:19:46	161	east	4	1	48.75	delivered	\N
2696	2020-01-01 16:20:20	216	west	16	1	9.03	delivered	\N
2697	2020-01-01 16:21:30	97	north	20	1	55.79	delivered	\N
2698	2020-01-01 16:21:48	269	coast	27	1	70.12	delivered	\N
2699	2020-01-01 16:22:09	114	north	7	3	16.32	delivered	\N
2700	2020-01-01 16:22:18	214	east	26	1	80.93	paid	\N
2701	2020-01-01 16:22:26	4	west	53	2	59.06	delivered	\N
2702	2020-01-01 16:22:51	1	south	44	2	66.35	delivered	\N
2703	2020-01-01 16:22:52	482	coast	69	1	66.10	delivered	\N
2704	2020-01-01 16:23:27	33	islands	47	1	33.92	delivered	\N
2705	2020-01-01 16:24:44	481	coast	149	3	11.30	shipped	\N
2706	2020-01-01 16:25:44	347	west	68	3	76.91	delivered	\N
2707	2020-01-01 16:26:01	438	islands	92	1	87.47	shipped	\N
2708	2020-01-01 16:26:06	233	west	15	2	19.84	shipped	at thanks please the
2709	2020-01-01 16:26:22	122	north	110	1	72.89	delivered	\N
2710	2020-01-01 16:27:23	37	east	36	1	62.83	delivered	\N
2711	2020-01-01 16:27:27	470	east	39	1	30.40	shipped	\N
2712	2020-01-01 16:27:50	461	east	47	5	33.92	delivered	\N
2713	2020-01-01 16:28:45	70	north	19	1	66.60	delivered	\N
2714	2020-01-01 16:29:06	13	west	64	1	30.15	delivered	\N
2715	2020-01-01 16:29:21	41	coast	145	2	54.54	shipped	twice thanks wrap
2716	2020-01-01 16:29:23	356	west	111	1	62.08	delivered	\N
2717	2020-01-01 16:29:36	511	north	38	1	41.21	delivered	\N
2718	2020-01-01 16:30:16	32	coast	8	1	5.51	delivered	\N
2719	2020-01-01 16:30:57	169	south	29	1	48.50	delivered	\N
2720	2020-01-01 16:31:23	46	east	64	1	30.15	shipped	\N
2721	2020-01-01 16:31:26	161	east	103	1	58.56	delivered	\N
2722	2020-01-01 16:32:38	75	coast	18	2	77.41	delivered	\N
2723	2020-01-01 16:32:38	71	south	4	1	48.75	delivered	before leave please ring ring at
2724	2020-01-01 16:33:41	235	coast	24	1	12.55	delivered	the leave wrap
2725	2020-01-01 16:33:42	13	west	61	3	62.58	delivered	\N
2726	2020-01-01 16:34:03	451	south	50	1	91.49	delivered	\N
2727	2020-01-01 16:34:52	184	north	82	2	15.57	returned	\N
2728	2020-01-01 16:34:56	491	islands	28	3	59.31	delivered	\N
2729	2020-01-01 16:35:17	136	west	11	2	63.08	returned	\N
2730	2020-01-01 16:35:57	9	south	26	1	80.93	delivered	\N
2731	2020-01-01 16:36:27	3	west	60	1	73.39	delivered	\N
2732	2020-01-01 16:36:31	605	coast	9	1	84.70	shipped	\N
2733	2020-01-01 16:37:04	109	west	73	1	22.86	delivered	\N
2734	2020-01-01 16:37:12	48	west	27	1	70.12	delivered	\N
2735	2020-01-01 16:37:30	89	south	53	2	59.06	delivered	\N
2736	2020-01-01 16:37:56	217	coast	127	1	69.12	delivered	\N
2737	2020-01-01 16:38:36	21	west	55	2	37.44	delivered	\N
2738	2020-01-01 16:38:49	350	islands	118	1	76.41	delivered	\N
2739	2020-01-01 16:38:57	308	north	138	3	40.21	delivered	gift before thanks gift
2740	2020-01-01 16:39:51	51	islands	19	1	66.60	delivered	\N
2741	2020-01-01 16:41:08	84	coast	15	1	19.84	delivered	thanks at side call the
2742	2020-01-01 16:41:08	702	coast	25	1	91.74	returned	\N
2743	2020-01-01 16:41:12	48	west	128	1	58.31	paid	\N
2744	2020-01-01 16:41:49	555	north	1	2	81.18	shipped	\N
2745	2020-01-01 16:41:52	210	islands	80	4	37.19	delivered	\N
2746	2020-01-01 16:41:56	358	coast	38	1	41.21	paid	\N
2747	2020-01-01 16:42:17	42	islands	95	1	55.04	delivered	\N
2748	2020-01-01 16:42:31	335	north	23	1	23.36	delivered	\N
2749	2020-01-01 16:42:35	386	islands	34	1	84.45	delivered	door the the gift
2750	2020-01-01 16:42:54	204	south	8	3	5.51	delivered	\N
2751	2020-01-01 16:42:56	71	south	30	1	37.69	returned	\N
2752	2020-01-01 16:43:25	105	north	82	1	15.57	delivered	\N
2753	2020-01-01 16:43:28	316	north	35	1	73.64	delivered	side please at thanks
2754	2020-01-01 16:44:34	215	west	95	3	55.04	delivered	please door side door
2755	2020-01-01 16:44:52	327	south	168	2	75.91	delivered	\N
2756	2020-01-01 16:45:05	136	west	118	1	76.41	delivered	\N
2757	2020-01-01 16:45:07	342	islands	2	3	70.37	delivered	\N
2758	2020-01-01 16:45:09	212	south	35	1	73.64	paid	\N
2759	2020-01-01 16:45:12	162	west	140	3	18.59	delivered	\N
2760	2020-01-01 16:45:24	648	west	16	1	9.03	shipped	\N
2761	2020-01-01 16:45:26	197	west	126	1	79.93	delivered	\N
2762	2020-01-01 16:46:09	561	coast	40	2	19.59	shipped	\N
2763	2020-01-01 16:46:32	608	north	5	1	37.94	delivered	\N
2764	2020-01-01 16:46:54	690	east	170	1	54.29	delivered	thanks side wrap at call
2765	2020-01-01 16:47:06	404	islands	35	1	73.64	shipped	\N
2766	2020-01-01 16:47:22	66	west	59	4	84.20	delivered	\N
2767	2020-01-01 16:47:36	645	south	19	2	66.60	shipped	\N
2768	2020-01-01 16:47:52	196	east	16	3	9.03	delivered	\N
2769	2020-01-01 16:48:53	191	coast	12	4	52.27	delivered	\N
2770	2020-01-01 16:48:55	470	east	17	2	88.22	delivered	\N
2771	2020-01-01 16:49:17	336	south	10	3	73.89	returned	\N
2772	2020-01-01 16:49:42	141	north	79	2	48.00	delivered	\N
2773	2020-01-01 16:50:20	186	south	12	1	52.27	delivered	\N
2774	2020-01-01 16:50:46	481	coast	71	1	44.48	delivered	\N
2775	2020-01-01 16:51:12	107	south	54	4	48.25	delivered	\N
2776	2020-01-01 16:51:21	33	islands	1	1	81.18	delivered	\N
2777	2020-01-01 16:51:29	512	south	36	4	62.83	delivered	\N
2778	2020-01-01 16:51:34	182	coast	21	1	44.98	delivered	\N
2779	2020-01-01 16:52:47	254	islands	26	1	80.93	delivered	ring leave door gift
2780	2020-01-01 16:52:47	395	islands	10	3	73.89	delivered	\N
2781	2020-01-01 16:52:55	186	south	13	2	41.46	delivered	\N
2782	2020-01-01 16:53:43	226	coast	22	1	34.17	delivered	door before
2783	2020-01-01 16:53:56	4	west	20	1	55.79	paid	please call thanks
2784	2020-01-01 16:54:19	46	east	153	2	58.06	delivered	\N
2785	2020-01-01 16:54:19	368	islands	2	3	70.37	paid	wrap door at at
2786	2020-01-01 16:55:42	682	west	5	2	37.94	delivered	before ring thanks
2787	2020-01-01 16:55:53	110	west	56	2	26.63	delivered	\N
2788	2020-01-01 16:56:03	52	north	60	1	73.39	delivered	\N
2789	2020-01-01 16:57:26	127	west	1	4	81.18	delivered	\N
2790	2020-01-01 16:57:53	767	north	49	4	12.30	delivered	\N
2791	2020-01-01 16:58:00	208	coast	1	2	81.18	delivered	\N
2792	2020-01-01 16:58:07	80	south	54	5	48.25	delivered	leave leave noon at ring gift
2793	2020-01-01 16:58:28	399	east	57	1	15.82	paid	\N
2794	2020-01-01 16:59:00	44	north	1	1	81.18	shipped	\N
2795	2020-01-01 16:59:29	70	north	5	2	37.94	delivered	ring fragile thanks
2796	2020-01-01 17:00:20	391	west	74	5	12.05	delivered	\N
2797	2020-01-01 17:01:27	24	islands	1	2	81.18	delivered	ring gift twice please before
2798	2020-01-01 17:02:06	70	north	5	3	37.94	delivered	\N
2799	2020-01-01 17:02:56	223	east	34	3	84.45	delivered	\N
2800	2020-01-01 17:03:06	122	north	1	1	81.18	delivered	ring side ring
2801	2020-01-01 17:03:21	6	islands	66	3	8.53	delivered	\N
2802	2020-01-01 17:03:22	606	islands	13	1	41.46	delivered	\N
2803	2020-01-01 17:03:24	235	coast	47	1	33.92	paid	\N
2804	2020-01-01 17:04:14	66	west	63	5	40.96	shipped	door twice the gift
2805	2020-01-01 17:04:24	2	east	112	2	51.27	delivered	\N
2806	2020-01-01 17:04:25	681	east	174	1	11.05	shipped	\N
2807	2020-01-01 17:04:41	290	north	42	1	87.97	delivered	\N
2808	2020-01-01 17:04:48	375	coast	1	1	81.18	delivered	leave wrap fragile thanks
2809	2020-01-01 17:05:05	262	islands	3	2	59.56	delivered	\N
2810	2020-01-01 17:05:25	361	north	113	2	40.46	delivered	\N
2811	2020-01-01 17:05:33	20	east	1	3	81.18	shipped	\N
2812	2020-01-01 17:05:57	420	coast	48	2	23.11	delivered	gift twice side noon
2813	2020-01-01 17:06:23	40	coast	22	4	34.17	shipped	\N
2814	2020-01-01 17:07:10	96	north	60	1	73.39	delivered	\N
2815	2020-01-01 17:07:23	302	east	3	1	59.56	delivered	\N
2816	2020-01-01 17:08:38	472	coast	12	2	52.27	paid	\N
2817	2020-01-01 17:08:54	77	islands	1	1	81.18	delivered	\N
2818	2020-01-01 17:09:19	495	south	81	2	26.38	delivered	the ring
2819	2020-01-01 17:09:39	86	islands	14	1	30.65	returned	\N
2820	2020-01-01 17:09:44	278	coast	35	1	73.64	delivered	\N
2821	2020-01-01 17:10:24	23	coast	35	1	73.64	delivered	gate before side thanks noon fragile
2822	2020-01-01 17:10:39	4	west	176	1	79.43	delivered	\N
2823	2020-01-01 17:10:39	35	north	144	1	65.35	delivered	\N
2824	2020-01-01 17:11:25	165	islands	5	1	37.94	delivered	\N
2825	2020-01-01 17:12:39	151	south	76	1	80.43	delivered	\N
2826	2020-01-01 17:12:56	118	west	9	1	84.70	delivered	\N
2827	2020-01-01 17:13:21	27	south	8	2	5.51	shipped	\N
2828	2020-01-01 17:14:49	470	east	13	3	41.46	shipped	\N
2829	2020-01-01 17:15:13	498	west	34	1	84.45	delivered	\N
2830	2020-01-01 17:15:20	439	islands	19	1	66.60	delivered	\N
2831	2020-01-01 17:15:40	99	east	68	1	76.91	delivered	\N
2832	2020-01-01 17:16:48	24	islands	92	1	87.47	delivered	\N
2833	2020-01-01 17:17:47	743	east	12	3	52.27	delivered	the fragile gate fragile the
2834	2020-01-01 17:17:49	20	east	122	1	33.17	delivered	\N
2835	2020-01-01 17:18:02	455	coast	14	2	30.65	delivered	\N
2836	2020-01-01 17:18:20	99	east	82	1	15.57	shipped	thanks gate gate ring twice
2837	2020-01-01 17:18:50	14	coast	121	3	43.98	delivered	\N
2838	2020-01-01 17:18:52	13	west	68	2	76.91	paid	\N
2839	2020-01-01 17:19:44	161	east	43	1	77.16	delivered	\N
2840	2020-01-01 17:19:44	57	west	3	1	59.56	delivered	\N
2841	2020-01-01 17:20:03	221	south	4	2	48.75	delivered	door the door gate leave
2842	2020-01-01 17:20:22	93	coast	1	3	81.18	delivered	\N
2843	2020-01-01 17:21:14	335	north	13	2	41.46	delivered	\N
2844	2020-01-01 17:21:16	135	east	145	1	54.54	delivered	\N
2845	2020-01-01 17:21:31	73	east	56	2	26.63	delivered	\N
2846	2020-01-01 17:22:06	56	west	73	1	22.86	delivered	\N
2847	2020-01-01 17:22:13	390	east	184	2	82.95	delivered	\N
2848	2020-01-01 17:22:52	789	west	108	1	4.51	delivered	\N
2849	2020-01-01 17:23:09	204	south	24	1	12.55	delivered	\N
2850	2020-01-01 17:23:11	744	west	89	1	29.90	delivered	\N
2851	2020-01-01 17:23:22	247	south	5	3	37.94	delivered	thanks ring the before
2852	2020-01-01 17:23:29	490	coast	111	3	62.08	delivered	\N
2853	2020-01-01 17:23:37	562	islands	61	1	62.58	delivered	gift fragile call noon
2854	2020-01-01 17:23:44	605	coast	65	1	19.34	delivered	\N
2855	2020-01-01 17:23:44	302	east	125	4	90.74	paid	\N
2856	2020-01-01 17:24:00	75	coast	19	1	66.60	shipped	\N
2857	2020-01-01 17:24:20	451	south	157	1	14.82	delivered	fragile twice door before
2858	2020-01-01 17:24:53	40	coast	67	3	87.72	shipped	\N
2859	2020-01-01 17:25:48	126	east	59	1	84.20	shipped	\N
2860	2020-01-01 17:25:53	538	south	67	1	87.72	delivered	\N
2861	2020-01-01 17:26:14	62	south	17	2	88.22	shipped	\N
2862	2020-01-01 17:26:32	9	south	116	1	8.03	shipped	\N
2863	2020-01-01 17:26:49	353	south	55	1	37.44	delivered	\N
2864	2020-01-01 17:27:25	423	north	3	1	59.56	shipped	\N
2865	2020-01-01 17:27:34	401	west	9	1	84.70	shipped	\N
2866	2020-01-01 17:28:05	300	south	18	2	77.41	shipped	\N
2867	2020-01-01 17:28:55	598	islands	15	2	19.84	delivered	\N
2868	2020-01-01 17:30:14	199	coast	66	2	8.53	delivered	\N
2869	2020-01-01 17:31:14	457	islands	8	1	5.51	shipped	please gift before call
2870	2020-01-01 17:31:21	6	islands	82	3	15.57	delivered	\N
2871	2020-01-01 17:31:38	302	east	69	2	66.10	delivered	\N
2872	2020-01-01 17:31:39	116	south	151	3	79.68	delivered	ring the thanks thanks gate
2873	2020-01-01 17:31:39	243	coast	1	1	81.18	shipped	twice the door leave side leave
2874	2020-01-01 17:31:56	161	east	70	3	55.29	shipped	\N
2875	2020-01-01 17:32:24	64	east	58	1	5.01	delivered	\N
2876	2020-01-01 17:32:26	23	coast	44	1	66.35	shipped	\N
2877	2020-01-01 17:32:51	18	south	65	2	19.34	delivered	\N
2878	2020-01-01 17:33:01	226	coast	3	1	59.56	returned	\N
2879	2020-01-01 17:33:35	30	west	34	2	84.45	delivered	\N
2880	2020-01-01 17:34:02	226	coast	2	1	70.37	delivered	\N
2881	2020-01-01 17:34:33	11	east	54	1	48.25	delivered	\N
2882	2020-01-01 17:34:57	668	islands	34	1	84.45	shipped	the ring leave wrap ring
2883	2020-01-01 17:35:48	182	coast	1	1	81.18	delivered	\N
2884	2020-01-01 17:35:55	105	north	12	1	52.27	delivered	\N
2885	2020-01-01 17:36:24	53	south	36	2	62.83	delivered	\N
2886	2020-01-01 17:36:56	13	west	13	3	41.46	paid	\N
2887	2020-01-01 17:36:57	514	east	32	2	16.07	delivered	gift please before gate
2888	2020-01-01 17:37:08	75	coast	11	1	63.08	delivered	\N
2889	2020-01-01 17:37:17	20	east	27	2	70.12	delivered	ring call call ring door
2890	2020-01-01 17:37:32	238	north	105	1	36.94	shipped	\N
2891	2020-01-01 17:37:54	285	east	48	4	23.11	returned	please noon twice
2892	2020-01-01 17:38:07	110	west	6	2	27.13	delivered	\N
2893	2020-01-01 17:38:09	417	east	3	2	59.56	delivered	gift twice
2894	2020-01-01 17:38:44	167	north	19	3	66.60	delivered	gate thanks at wrap leave
2895	2020-01-01 17:38:45	292	south	21	3	44.98	delivered	\N
2896	2020-01-01 17:39:13	255	north	1	4	81.18	delivered	\N
2897	2020-01-01 17:39:56	448	islands	114	1	29.65	delivered	\N
2898	2020-01-01 17:40:46	193	north	79	1	48.00	delivered	\N
2899	2020-01-01 17:41:27	34	north	2	1	70.37	delivered	\N
2900	2020-01-01 17:41:57	69	islands	9	2	84.70	delivered	\N
2901	2020-01-01 17:42:21	17	north	36	2	62.83	shipped	\N
2902	2020-01-01 17:42:26	113	islands	15	1	19.84	delivered	\N
2903	2020-01-01 17:42:52	533	west	33	3	5.26	delivered	door noon twice please ring
2904	2020-01-01 17:42:54	310	south	5	1	37.94	shipped	\N
2905	2020-01-01 17:43:28	184	north	3	2	59.56	delivered	\N
2906	2020-01-01 17:44:15	408	east	118	1	76.41	delivered	\N
2907	2020-01-01 17:45:08	265	south	142	1	86.97	returned	\N
2908	2020-01-01 17:45:39	8	north	82	2	15.57	delivered	leave leave the
2909	2020-01-01 17:45:58	16	islands	47	4	33.92	shipped	\N
2910	2020-01-01 17:46:34	506	west	58	1	5.01	delivered	\N
2911	2020-01-01 17:47:02	38	east	47	1	33.92	delivered	\N
2912	2020-01-01 17:47:03	295	west	93	4	76.66	returned	\N
2913	2020-01-01 17:47:13	82	east	75	1	91.24	delivered	\N
2914	2020-01-01 17:47:58	2	east	97	1	33.42	delivered	\N
2915	2020-01-01 17:48:59	168	south	12	1	52.27	delivered	\N
2916	2020-01-01 17:49:21	376	coast	90	1	19.09	delivered	door before gate noon
2917	2020-01-01 17:49:47	314	coast	6	1	27.13	delivered	\N
2918	2020-01-01 17:50:17	146	coast	38	1	41.21	delivered	\N
2919	2020-01-01 17:50:19	21	west	5	1	37.94	delivered	\N
2920	2020-01-01 17:50:28	324	islands	74	3	12.05	paid	\N
2921	2020-01-01 17:50:58	66	west	55	1	37.44	delivered	\N
2922	2020-01-01 17:51:04	31	coast	5	1	37.94	shipped	\N
2923	2020-01-01 17:51:10	356	west	26	1	80.93	shipped	\N
2924	2020-01-01 17:51:24	355	east	14	2	30.65	delivered	\N
2925	2020-01-01 17:51:29	145	west	25	2	91.74	delivered	\N
2926	2020-01-01 17:51:35	177	south	73	2	22.86	delivered	\N
2927	2020-01-01 17:51:35	708	east	26	1	80.93	delivered	\N
2928	2020-01-01 17:51:47	477	south	7	1	16.32	delivered	\N
2929	2020-01-01 17:52:05	199	coast	74	1	12.05	delivered	\N
2930	2020-01-01 17:52:05	193	north	63	3	40.96	delivered	\N
2931	2020-01-01 17:52:07	111	coast	33	3	5.26	delivered	\N
2932	2020-01-01 17:52:35	45	south	10	3	73.89	shipped	door ring thanks fragile
2933	2020-01-01 17:52:39	638	west	66	1	8.53	delivered	\N
2934	2020-01-01 17:52:39	98	south	4	1	48.75	delivered	\N
2935	2020-01-01 17:52:55	21	west	111	1	62.08	delivered	\N
2936	2020-01-01 17:52:57	26	north	101	3	80.18	delivered	\N
2937	2020-01-01 17:53:11	13	west	86	1	62.33	delivered	\N
2938	2020-01-01 17:53:26	496	east	4	1	48.75	returned	\N
2939	2020-01-01 17:54:44	246	north	32	1	16.07	delivered	\N
2940	2020-01-01 17:54:46	11	east	57	1	15.82	shipped	\N
2941	2020-01-01 17:55:48	99	east	138	1	40.21	delivered	\N
2942	2020-01-01 17:56:28	179	east	11	1	63.08	delivered	\N
2943	2020-01-01 17:56:42	693	coast	50	1	91.49	shipped	\N
2944	2020-01-01 17:56:42	88	north	2	1	70.37	delivered	\N
2945	2020-01-01 17:56:45	12	west	5	1	37.94	delivered	\N
2946	2020-01-01 17:56:55	830	south	3	4	59.56	delivered	\N
2947	2020-01-01 17:56:57	107	south	5	1	37.94	delivered	\N
2948	2020-01-01 17:57:03	18	south	153	3	58.06	delivered	\N
2949	2020-01-01 17:57:07	50	islands	16	1	9.03	delivered	\N
2950	2020-01-01 17:57:18	701	west	84	2	83.95	shipped	\N
2951	2020-01-01 17:58:14	258	east	37	3	52.02	returned	\N
2952	2020-01-01 17:58:56	284	east	101	1	80.18	delivered	\N
2953	2020-01-01 17:58:56	164	coast	28	1	59.31	delivered	\N
2954	2020-01-01 17:59:33	358	coast	15	5	19.84	shipped	leave twice noon wrap please fragile
2955	2020-01-01 17:59:58	275	east	13	1	41.46	shipped	leave noon gate
2956	2020-01-01 18:00:21	322	coast	24	2	12.55	delivered	the noon side
2957	2020-01-01 18:00:32	372	east	37	1	52.02	delivered	wrap at wrap gate door gate
2958	2020-01-01 18:01:31	35	north	131	3	25.88	delivered	\N
2959	2020-01-01 18:01:59	447	islands	9	1	84.70	delivered	noon wrap ring call gate
2960	2020-01-01 18:02:35	62	south	25	1	91.74	delivered	\N
2961	2020-01-01 18:02:56	32	coast	109	3	83.70	shipped	noon leave door
2962	2020-01-01 18:03:06	236	islands	117	3	87.22	delivered	twice noon
2963	2020-01-01 18:03:45	493	north	59	1	84.20	shipped	\N
2964	2020-01-01 18:03:57	20	east	162	1	50.77	shipped	\N
2965	2020-01-01 18:04:06	179	east	160	1	72.39	delivered	\N
2966	2020-01-01 18:04:15	451	south	19	1	66.60	delivered	\N
2967	2020-01-01 18:04:37	289	islands	116	1	8.03	delivered	\N
2968	2020-01-01 18:04:49	82	east	59	2	84.20	delivered	\N
2969	2020-01-01 18:05:07	207	west	28	1	59.31	delivered	\N
2970	2020-01-01 18:05:32	33	islands	2	1	70.37	shipped	\N
2971	2020-01-01 18:06:23	179	east	36	1	62.83	delivered	\N
2972	2020-01-01 18:07:18	281	north	55	3	37.44	shipped	\N
2973	2020-01-01 18:07:19	333	islands	103	1	58.56	delivered	\N
2974	2020-01-01 18:07:33	1	south	1	1	81.18	shipped	\N
2975	2020-01-01 18:07:55	440	north	21	1	44.98	delivered	\N
2976	2020-01-01 18:08:22	556	south	1	1	81.18	delivered	at before
2977	2020-01-01 18:08:48	47	east	9	2	84.70	delivered	\N
2978	2020-01-01 18:08:49	173	coast	51	4	80.68	delivered	\N
2979	2020-01-01 18:09:16	492	islands	89	2	29.90	shipped	\N
2980	2020-01-01 18:09:19	58	coast	4	1	48.75	shipped	\N
2981	2020-01-01 18:10:00	45	south	61	3	62.58	delivered	\N
2982	2020-01-01 18:10:05	142	south	103	2	58.56	delivered	\N
2983	2020-01-01 18:10:06	31	coast	13	1	41.46	delivered	wrap noon
2984	2020-01-01 18:10:36	201	islands	3	1	59.56	paid	\N
2985	2020-01-01 18:10:45	124	south	11	2	63.08	shipped	\N
2986	2020-01-01 18:10:47	67	coast	96	3	44.23	returned	\N
2987	2020-01-01 18:11:22	64	east	65	3	19.34	delivered	\N
2988	2020-01-01 18:11:22	286	west	14	2	30.65	delivered	\N
2989	2020-01-01 18:11:44	126	east	23	1	23.36	returned	\N
2990	2020-01-01 18:12:22	558	east	156	1	25.63	delivered	\N
2991	2020-01-01 18:13:26	435	east	44	3	66.35	delivered	\N
2992	2020-01-01 18:13:41	590	north	7	1	16.32	delivered	the noon the wrap wrap gift
2993	2020-01-01 18:13:48	67	coast	127	3	69.12	delivered	\N
2994	2020-01-01 18:13:51	23	coast	97	1	33.42	delivered	at twice gift door
2995	2020-01-01 18:13:51	62	south	95	5	55.04	delivered	\N
2996	2020-01-01 18:13:54	61	north	10	1	73.89	delivered	\N
2997	2020-01-01 18:14:17	6	islands	63	1	40.96	delivered	\N
2998	2020-01-01 18:14:18	103	islands	25	1	91.74	delivered	\N
2999	2020-01-01 18:14:59	22	west	78	1	58.81	delivered	\N
3000	2020-01-01 18:15:17	163	west	68	3	76.91	shipped	\N
3001	2020-01-01 18:16:26	712	islands	8	1	5.51	delivered	\N
3002	2020-01-01 18:16:56	69	islands	112	4	51.27	delivered	\N
3003	2020-01-01 18:17:32	1	south	23	1	23.36	delivered	\N
3004	2020-01-01 18:18:33	157	islands	52	1	69.87	delivered	\N
3005	2020-01-01 18:18:34	265	south	4	4	48.75	returned	\N
3006	2020-01-01 18:18:42	48	west	67	1	87.72	delivered	gift twice ring ring
3007	2020-01-01 18:18:54	24	islands	5	5	37.94	delivered	\N
3008	2020-01-01 18:19:46	367	coast	124	1	11.55	delivered	\N
3009	2020-01-01 18:19:54	227	islands	98	4	22.61	shipped	\N
3010	2020-01-01 18:20:28	413	north	62	3	51.77	delivered	\N
3011	2020-01-01 18:20:40	381	east	90	1	19.09	delivered	\N
3012	2020-01-01 18:21:11	88	north	74	2	12.05	delivered	\N
3013	2020-01-01 18:21:14	374	west	12	2	52.27	delivered	\N
3014	2020-01-01 18:21:38	745	west	152	2	68.87	returned	\N
3015	2020-01-01 18:22:18	160	south	24	4	12.55	delivered	\N
3016	2020-01-01 18:22:18	385	coast	93	2	76.66	delivered	\N
3017	2020-01-01 18:22:28	34	north	174	1	11.05	paid	\N
3018	2020-01-01 18:22:40	384	coast	50	1	91.49	shipped	the before gift gate door side
3019	2020-01-01 18:22:54	193	north	46	1	44.73	shipped	side leave leave twice
3020	2020-01-01 18:23:04	66	west	42	2	87.97	delivered	\N
3021	2020-01-01 18:23:40	102	coast	22	1	34.17	shipped	\N
3022	2020-01-01 18:23:47	612	west	11	1	63.08	delivered	gift at wrap ring gate
3023	2020-01-01 18:23:55	406	south	65	2	19.34	shipped	\N
3024	2020-01-01 18:24:44	161	east	137	1	51.02	shipped	\N
3025	2020-01-01 18:24:46	5	coast	16	1	9.03	delivered	\N
3026	2020-01-01 18:24:57	82	east	6	3	27.13	delivered	\N
3027	2020-01-01 18:25:24	313	west	58	3	5.01	shipped	\N
3028	2020-01-01 18:25:24	7	islands	11	1	63.08	delivered	\N
3029	2020-01-01 18:25:57	121	islands	6	2	27.13	delivered	twice before before
3030	2020-01-01 18:25:58	151	south	157	2	14.82	delivered	\N
3031	2020-01-01 18:26:27	131	north	14	4	30.65	delivered	\N
3032	2020-01-01 18:26:34	160	south	88	1	40.71	shipped	\N
3033	2020-01-01 18:26:42	139	islands	63	1	40.96	delivered	\N
3034	2020-01-01 18:26:42	2	east	9	1	84.70	delivered	\N
3035	2020-01-01 18:26:45	281	north	8	5	5.51	delivered	wrap twice please
3036	2020-01-01 18:26:52	15	islands	42	1	87.97	shipped	\N
3037	2020-01-01 18:27:23	11	east	29	1	48.50	shipped	\N
3038	2020-01-01 18:27:24	255	north	45	3	55.54	delivered	\N
3039	2020-01-01 18:27:25	87	north	45	2	55.54	shipped	\N
3040	2020-01-01 18:28:20	28	east	26	2	80.93	delivered	the please gate please
3041	2020-01-01 18:28:20	97	north	66	1	8.53	delivered	thanks please noon the side
3042	2020-01-01 18:28:53	159	south	53	1	59.06	delivered	\N
3043	2020-01-01 18:28:53	25	north	105	1	36.94	delivered	leave side
3044	2020-01-01 18:29:30	27	south	150	1	90.49	shipped	thanks wrap the
3045	2020-01-01 18:29:51	22	west	100	1	90.99	returned	\N
3046	2020-01-01 18:30:12	152	east	58	1	5.01	shipped	\N
3047	2020-01-01 18:30:32	315	islands	58	2	5.01	shipped	\N
3048	2020-01-01 18:31:48	464	coast	66	1	8.53	shipped	\N
3049	2020-01-01 18:32:14	854	north	3	3	59.56	delivered	\N
3050	2020-01-01 18:32:38	113	islands	4	3	48.75	shipped	\N
3051	2020-01-01 18:32:46	39	west	50	1	91.49	delivered	leave twice
3052	2020-01-01 18:33:35	28	east	127	2	69.12	delivered	\N
3053	2020-01-01 18:34:52	194	north	27	1	70.12	delivered	\N
3054	2020-01-01 18:35:22	330	west	106	2	26.13	delivered	\N
3055	2020-01-01 18:36:06	463	coast	30	1	37.69	delivered	\N
3056	2020-01-01 18:36:08	266	south	9	3	84.70	delivered	\N
3057	2020-01-01 18:36:11	366	coast	16	5	9.03	delivered	noon noon ring side ring gate
3058	2020-01-01 18:36:16	180	west	11	1	63.08	delivered	side wrap gift gift
3059	2020-01-01 18:36:16	166	islands	81	1	26.38	delivered	\N
3060	2020-01-01 18:37:19	186	south	27	1	70.12	delivered	\N
3061	2020-01-01 18:37:21	107	south	90	1	19.09	delivered	\N
3062	2020-01-01 18:37:23	12	west	61	2	62.58	delivered	\N
3063	2020-01-01 18:37:26	87	north	99	1	11.80	delivered	\N
3064	2020-01-01 18:37:39	15	islands	133	1	4.26	delivered	\N
3065	2020-01-01 18:38:23	300	south	14	1	30.65	delivered	\N
3066	2020-01-01 18:38:41	453	west	36	1	62.83	delivered	side door
3067	2020-01-01 18:38:44	127	west	10	1	73.89	shipped	\N
3068	2020-01-01 18:38:44	47	east	14	1	30.65	shipped	\N
3069	2020-01-01 18:39:47	328	east	3	1	59.56	delivered	please fragile side
3070	2020-01-01 18:40:03	406	south	44	1	66.35	delivered	\N
3071	2020-01-01 18:41:03	152	east	40	5	19.59	delivered	please twice leave twice noon
3072	2020-01-01 18:41:09	54	south	34	3	84.45	delivered	\N
3073	2020-01-01 18:41:49	398	south	17	1	88.22	delivered	\N
3074	2020-01-01 18:42:47	443	east	86	1	62.33	shipped	\N
3075	2020-01-01 18:43:20	91	east	19	1	66.60	delivered	\N
3076	2020-01-01 18:43:24	90	east	57	3	15.82	delivered	\N
3077	2020-01-01 18:43:30	168	south	8	3	5.51	paid	\N
3078	2020-01-01 18:44:13	141	north	1	3	81.18	paid	\N
3079	2020-01-01 18:44:52	755	coast	8	1	5.51	delivered	\N
3080	2020-01-01 18:45:18	152	east	1	3	81.18	delivered	\N
3081	2020-01-01 18:45:25	14	coast	40	4	19.59	delivered	call leave ring ring the
3082	2020-01-01 18:45:29	289	islands	151	3	79.68	shipped	\N
3083	2020-01-01 18:45:40	380	south	35	1	73.64	delivered	\N
3084	2020-01-01 18:46:37	512	south	5	2	37.94	delivered	fragile twice gate
3085	2020-01-01 18:46:37	126	east	116	4	8.03	delivered	\N
3086	2020-01-01 18:46:39	167	north	17	1	88.22	delivered	\N
3087	2020-01-01 18:46:43	290	north	5	1	37.94	delivered	\N
3088	2020-01-01 18:46:52	316	north	5	1	37.94	delivered	\N
3089	2020-01-01 18:46:58	226	coast	56	3	26.63	delivered	\N
3090	2020-01-01 18:47:00	53	south	58	3	5.01	shipped	gift twice
3091	2020-01-01 18:47:03	186	south	87	2	51.52	paid	\N
3092	2020-01-01 18:47:23	193	north	51	1	80.68	paid	\N
3093	2020-01-01 18:47:31	262	islands	164	1	29.15	delivered	\N
3094	2020-01-01 18:47:45	77	islands	13	1	41.46	delivered	please door twice before
3095	2020-01-01 18:48:50	207	west	16	1	9.03	delivered	\N
3096	2020-01-01 18:49:13	113	islands	138	1	40.21	returned	\N
3097	2020-01-01 18:49:13	21	west	158	2	4.01	delivered	\N
3098	2020-01-01 18:49:22	4	west	12	3	52.27	delivered	\N
3099	2020-01-01 18:49:43	298	islands	105	1	36.94	delivered	\N
3100	2020-01-01 18:50:20	508	coast	8	5	5.51	delivered	\N
3101	2020-01-01 18:50:28	504	south	4	1	48.75	delivered	\N
3102	2020-01-01 18:50:29	687	north	38	1	41.21	delivered	call side door wrap
3103	2020-01-01 18:50:29	68	islands	69	1	66.10	delivered	\N
3104	2020-01-01 18:51:23	134	east	8	3	5.51	delivered	\N
3105	2020-01-01 18:51:25	507	west	6	2	27.13	returned	\N
3106	2020-01-01 18:51:49	32	coast	39	3	30.40	delivered	before twice door wrap before please
3107	2020-01-01 18:52:13	140	north	23	1	23.36	delivered	\N
3108	2020-01-01 18:52:33	180	west	25	3	91.74	returned	\N
3109	2020-01-01 18:52:51	62	south	16	1	9.03	delivered	\N
3110	2020-01-01 18:53:50	583	south	1	1	81.18	paid	\N
3111	2020-01-01 18:55:08	450	south	8	1	5.51	paid	\N
3112	2020-01-01 18:55:13	391	west	3	2	59.56	shipped	\N
3113	2020-01-01 18:56:03	50	islands	7	1	16.32	delivered	\N
3114	2020-01-01 18:56:27	68	islands	25	2	91.74	delivered	\N
3115	2020-01-01 18:56:27	52	north	34	1	84.45	paid	\N
3116	2020-01-01 18:57:43	189	west	22	2	34.17	paid	\N
3117	2020-01-01 18:58:22	23	coast	23	3	23.36	delivered	\N
3118	2020-01-01 18:58:52	85	coast	111	1	62.08	paid	\N
3119	2020-01-01 18:59:28	32	coast	5	3	37.94	delivered	\N
3120	2020-01-01 18:59:36	22	west	23	1	23.36	shipped	\N
3121	2020-01-01 19:00:37	535	islands	4	1	48.75	delivered	\N
3122	2020-01-01 19:01:12	62	south	17	1	88.22	delivered	\N
3123	2020-01-01 19:01:22	39	west	47	1	33.92	delivered	before at call door at thanks
3124	2020-01-01 19:01:41	45	south	168	3	75.91	shipped	\N
3125	2020-01-01 19:01:41	561	coast	15	2	19.84	delivered	\N
3126	2020-01-01 19:01:51	596	coast	28	2	59.31	paid	\N
3127	2020-01-01 19:02:01	94	coast	22	2	34.17	shipped	before thanks the door door ring
3128	2020-01-01 19:02:14	91	east	5	3	37.94	paid	thanks fragile gate wrap before before
3129	2020-01-01 19:02:16	240	east	136	1	61.83	delivered	\N
3130	2020-01-01 19:02:27	234	coast	123	1	22.36	delivered	\N
3131	2020-01-01 19:02:32	547	south	152	1	68.87	returned	\N
3132	2020-01-01 19:03:03	85	coast	122	1	33.17	returned	\N
3133	2020-01-01 19:03:45	13	west	93	4	76.66	delivered	wrap call gift leave
3134	2020-01-01 19:04:15	183	islands	13	1	41.46	delivered	\N
3135	2020-01-01 19:05:03	93	coast	23	1	23.36	delivered	at fragile noon noon thanks noon
3136	2020-01-01 19:05:27	442	south	15	4	19.84	delivered	\N
3137	2020-01-01 19:05:32	335	north	106	1	26.13	delivered	\N
3138	2020-01-01 19:06:01	292	south	60	1	73.39	delivered	\N
3139	2020-01-01 19:06:08	237	north	39	1	30.40	paid	\N
3140	2020-01-01 19:06:13	284	east	23	4	23.36	delivered	\N
3141	2020-01-01 19:06:30	633	islands	73	5	22.86	delivered	\N
3142	2020-01-01 19:06:34	127	west	48	3	23.11	paid	\N
3143	2020-01-01 19:06:48	589	islands	6	1	27.13	shipped	\N
3144	2020-01-01 19:06:55	133	south	170	2	54.29	delivered	\N
3145	2020-01-01 19:07:15	274	south	2	1	70.37	shipped	\N
3146	2020-01-01 19:07:16	94	coast	3	1	59.56	returned	door please at please side ring
3147	2020-01-01 19:07:30	126	east	9	1	84.70	delivered	\N
3148	2020-01-01 19:07:42	455	coast	15	4	19.84	delivered	\N
3149	2020-01-01 19:08:34	410	west	32	1	16.07	delivered	\N
3150	2020-01-01 19:08:52	11	east	59	1	84.20	delivered	\N
3151	2020-01-01 19:08:58	5	coast	51	2	80.68	delivered	gift please thanks the
3152	2020-01-01 19:09:24	66	west	34	1	84.45	paid	\N
3153	2020-01-01 19:09:59	28	east	106	3	26.13	delivered	\N
3154	2020-01-01 19:10:10	71	south	10	1	73.89	delivered	\N
3155	2020-01-01 19:10:49	6	islands	13	2	41.46	delivered	call ring
3156	2020-01-01 19:11:07	89	south	20	1	55.79	shipped	\N
3157	2020-01-01 19:12:02	390	east	15	1	19.84	delivered	please thanks at
3158	2020-01-01 19:12:08	672	east	1	1	81.18	delivered	\N
3159	2020-01-01 19:12:33	18	south	154	2	47.25	delivered	\N
3160	2020-01-01 19:12:42	261	coast	79	1	48.00	returned	\N
3161	2020-01-01 19:12:56	29	east	46	1	44.73	shipped	leave please door thanks gift gate
3162	2020-01-01 19:12:59	755	coast	1	1	81.18	delivered	thanks noon twice
3163	2020-01-01 19:13:22	2	east	114	1	29.65	shipped	the the ring at thanks
3164	2020-01-01 19:13:55	271	islands	6	1	27.13	delivered	\N
3165	2020-01-01 19:14:06	601	south	8	1	5.51	delivered	\N
3166	2020-01-01 19:14:17	637	east	60	1	73.39	delivered	\N
3167	2020-01-01 19:14:27	38	east	149	1	11.30	shipped	call at
3168	2020-01-01 19:14:40	215	west	110	2	72.89	delivered	\N
3169	2020-01-01 19:15:44	525	coast	74	1	12.05	delivered	\N
3170	2020-01-01 19:16:06	1	south	24	1	12.55	delivered	twice the the noon at
3171	2020-01-01 19:16:32	258	east	25	2	91.74	delivered	\N
3172	2020-01-01 19:16:55	118	west	4	1	48.75	delivered	at before before
3173	2020-01-01 19:17:02	670	north	154	1	47.25	shipped	\N
3174	2020-01-01 19:17:04	34	north	63	4	40.96	shipped	\N
3175	2020-01-01 19:17:14	91	east	48	1	23.11	shipped	\N
3176	2020-01-01 19:17:24	4	west	4	4	48.75	shipped	\N
3177	2020-01-01 19:17:24	153	west	101	1	80.18	delivered	gate leave gift gate gift ring
3178	2020-01-01 19:17:42	276	east	6	1	27.13	delivered	\N
3179	2020-01-01 19:17:58	349	coast	98	1	22.61	delivered	\N
3180	2020-01-01 19:17:58	770	east	45	2	55.54	paid	wrap twice please fragile thanks
3181	2020-01-01 19:18:00	118	west	100	1	90.99	delivered	at gift gate at
3182	2020-01-01 19:18:00	61	north	9	2	84.70	shipped	\N
3183	2020-01-01 19:18:26	48	west	190	1	18.09	delivered	\N
3184	2020-01-01 19:18:45	84	coast	18	1	77.41	delivered	wrap side
3185	2020-01-01 19:19:33	27	south	142	3	86.97	delivered	\N
3186	2020-01-01 19:19:43	432	north	39	2	30.40	delivered	\N
3187	2020-01-01 19:19:49	610	east	24	1	12.55	delivered	\N
3188	2020-01-01 19:20:43	102	coast	7	1	16.32	shipped	\N
3189	2020-01-01 19:20:52	226	coast	28	2	59.31	paid	\N
3190	2020-01-01 19:21:25	22	west	24	1	12.55	shipped	gift thanks leave
3191	2020-01-01 19:21:29	17	north	23	1	23.36	delivered	\N
3192	2020-01-01 19:21:55	2	east	92	2	87.47	delivered	\N
3193	2020-01-01 19:22:23	312	west	57	1	15.82	paid	\N
3194	2020-01-01 19:22:27	490	coast	27	3	70.12	delivered	leave noon at thanks
3195	2020-01-01 19:22:56	24	islands	75	1	91.24	delivered	\N
3196	2020-01-01 19:23:24	202	north	7	1	16.32	delivered	\N
3197	2020-01-01 19:24:06	522	east	51	2	80.68	shipped	\N
3198	2020-01-01 19:24:13	75	coast	54	1	48.25	returned	\N
3199	2020-01-01 19:24:14	7	islands	36	1	62.83	delivered	\N
3200	2020-01-01 19:24:14	16	islands	9	1	84.70	delivered	\N
3201	2020-01-01 19:24:35	17	north	1	3	81.18	delivered	\N
3202	2020-01-01 19:25:31	36	south	3	1	59.56	delivered	\N
3203	2020-01-01 19:25:53	482	coast	83	3	4.76	delivered	\N
3204	2020-01-01 19:25:57	35	north	76	1	80.43	delivered	\N
3205	2020-01-01 19:26:04	7	islands	131	3	25.88	delivered	\N
3206	2020-01-01 19:26:16	137	coast	87	2	51.52	shipped	\N
3207	2020-01-01 19:26:55	622	coast	112	1	51.27	delivered	\N
3208	2020-01-01 19:27:34	27	south	28	1	59.31	shipped	\N
3209	2020-01-01 19:27:36	477	south	137	1	51.02	delivered	\N
3210	2020-01-01 19:27:52	346	east	30	1	37.69	returned	\N
3211	2020-01-01 19:28:46	23	coast	1	1	81.18	shipped	\N
3212	2020-01-01 19:28:51	240	east	8	1	5.51	delivered	\N
3213	2020-01-01 19:29:28	241	east	9	2	84.70	delivered	\N
3214	2020-01-01 19:29:36	261	coast	20	1	55.79	returned	\N
3215	2020-01-01 19:29:36	16	islands	63	3	40.96	shipped	twice side the
3216	2020-01-01 19:29:57	46	east	13	3	41.46	delivered	\N
3217	2020-01-01 19:30:10	100	west	3	5	59.56	shipped	\N
3218	2020-01-01 19:30:37	136	west	101	1	80.18	shipped	\N
3219	2020-01-01 19:31:31	18	south	128	1	58.31	delivered	\N
3220	2020-01-01 19:31:49	70	north	137	5	51.02	delivered	\N
3221	2020-01-01 19:32:16	72	south	10	1	73.89	returned	door leave please call
3222	2020-01-01 19:32:53	8	north	4	1	48.75	shipped	\N
3223	2020-01-01 19:33:02	379	north	12	3	52.27	delivered	please please call leave the before
3224	2020-01-01 19:33:30	385	coast	8	3	5.51	delivered	\N
3225	2020-01-01 19:33:43	6	islands	95	1	55.04	delivered	\N
3226	2020-01-01 19:34:14	90	east	2	1	70.37	delivered	\N
3227	2020-01-01 19:34:18	29	east	46	1	44.73	delivered	\N
3228	2020-01-01 19:34:39	127	west	19	3	66.60	delivered	\N
3229	2020-01-01 19:34:55	205	east	10	1	73.89	delivered	\N
3230	2020-01-01 19:35:12	407	south	66	1	8.53	delivered	\N
3231	2020-01-01 19:35:30	97	north	76	2	80.43	delivered	\N
3232	2020-01-01 19:35:42	205	east	1	4	81.18	delivered	leave gate at before
3233	2020-01-01 19:36:24	177	south	31	1	26.88	delivered	\N
3234	2020-01-01 19:36:55	435	east	126	2	79.93	delivered	\N
3235	2020-01-01 19:37:05	516	coast	136	3	61.83	delivered	\N
3236	2020-01-01 19:37:40	43	north	9	1	84.70	delivered	\N
3237	2020-01-01 19:37:48	16	islands	115	1	18.84	delivered	\N
3238	2020-01-01 19:37:53	115	south	60	5	73.39	delivered	\N
3239	2020-01-01 19:38:26	21	west	69	3	66.10	paid	\N
3240	2020-01-01 19:38:59	70	north	77	3	69.62	delivered	\N
3241	2020-01-01 19:39:23	50	islands	21	1	44.98	delivered	\N
3242	2020-01-01 19:39:23	32	coast	2	1	70.37	delivered	\N
3243	2020-01-01 19:39:44	380	south	78	2	58.81	delivered	\N
3244	2020-01-01 19:40:27	438	islands	133	1	4.26	delivered	\N
3245	2020-01-01 19:40:58	232	east	39	5	30.40	delivered	please door thanks
3246	2020-01-01 19:41:00	654	south	87	1	51.52	shipped	\N
3247	2020-01-01 19:41:23	222	east	1	1	81.18	delivered	\N
3248	2020-01-01 19:41:49	602	east	25	1	91.74	shipped	\N
3249	2020-01-01 19:42:22	60	islands	1	1	81.18	delivered	\N
3250	2020-01-01 19:42:55	96	north	4	3	48.75	delivered	\N
3251	2020-01-01 19:42:55	56	west	19	3	66.60	shipped	\N
3252	2020-01-01 19:43:12	146	coast	10	2	73.89	shipped	\N
3253	2020-01-01 19:43:24	242	west	75	1	91.24	delivered	\N
3254	2020-01-01 19:43:26	11	east	80	1	37.19	delivered	\N
3255	2020-01-01 19:43:41	212	south	73	1	22.86	delivered	\N
3256	2020-01-01 19:44:31	150	south	81	2	26.38	delivered	\N
3257	2020-01-01 19:45:04	113	islands	6	3	27.13	shipped	\N
3258	2020-01-01 19:45:12	242	west	7	1	16.32	delivered	fragile fragile gift noon wrap
\.


--
-- PostgreSQL database dump complete
--

