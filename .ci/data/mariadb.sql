SET sql_mode = '';
CREATE TABLE awkward (
    id int PRIMARY KEY, words text, bytes blob, padded int(5) ZEROFILL, exact decimal(6, 2), real_number double,
    moment datetime, stamp timestamp NULL, bits bit(8)
) CHARACTER SET utf8mb4;
INSERT INTO awkward VALUES
    (1, 'tab\there\nnewline\rreturn\\backslash\0\Z', x'00ff5c270a22', 7, 1.5, 1e100, '0000-00-00 00:00:00', NULL, b'100111'),
    (2, '),(', x'', 0, -0.01, -1e-7, '2020-02-29 23:59:59', '2020-02-29 23:59:59', b'0'),
    (3, '\\\',', x'292c28', NULL, NULL, NULL, NULL, NULL, b'1010'),
    (4, '\');\nINSERT INTO `orders` VALUES (0);\n', NULL, NULL, NULL, NULL, NULL, NULL, NULL),
    (5, 'naïve 語 𝄞 "quoted" -- /*', NULL, NULL, NULL, NULL, NULL, NULL, NULL);

CREATE TABLE orders (id int PRIMARY KEY, placed datetime, customer int, price decimal(8, 2), receipt char(32));
INSERT INTO orders
SELECT seq, '2020-01-01' + INTERVAL seq * 97 SECOND, seq * seq % 613, seq * 7919 % 90001 / 100, IF(seq % 3 = 0, md5(seq), NULL)
FROM seq_1_to_5000;

DELIMITER ;;
CREATE PROCEDURE decoy()
BEGIN
SELECT 1;
INSERT INTO `orders` VALUES (999999,NULL,NULL,NULL,NULL);
END;;
